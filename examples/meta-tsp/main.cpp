#include "platform.hpp"

int main(int count, char** words) {
  command::Platform platform;
  return command::run(count, words, platform);
}
