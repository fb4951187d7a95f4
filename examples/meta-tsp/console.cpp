#include "console.hpp"

#include <csignal>

#if defined(_WIN32)
#include <windows.h>
// After windows.h.
#include <shellapi.h>
#else
#include <unistd.h>
#endif

namespace command {

#if defined(_WIN32)

std::vector<std::string> open_console(int count, const char* const* words) {
  static const struct CodePage {
    UINT former = GetConsoleOutputCP();
    CodePage() { SetConsoleOutputCP(CP_UTF8); }
    ~CodePage() { SetConsoleOutputCP(former); }
  } code_page;
  // The words that `main` gets have lost the letters that the system's code page lacks.
  int wide_count = 0;
  wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &wide_count);
  if (wide == nullptr) return {words, words + count};
  std::vector<std::string> list;
  for (int i = 0; i < wide_count; ++i) {
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, nullptr, 0, nullptr, nullptr);
    std::string word(static_cast<std::size_t>(size), '\0');
    WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, word.data(), size, nullptr, nullptr);
    list.emplace_back(word.c_str());
  }
  LocalFree(wide);
  return list;
}

std::filesystem::path path_of(const std::string& word) { return std::u8string(word.begin(), word.end()); }

bool errors_reach_terminal() {
  HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(errors, &mode) != 0 &&
         SetConsoleMode(errors, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

// Windows forgets a handler of `std::signal` once it has run, so a second Ctrl-C would lose the answer.
void catch_signals(void (*handler)(int)) {
  static void (*const chosen)(int) = handler;
  constexpr auto pass_on = [](DWORD event) -> BOOL {
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) return FALSE;
    chosen(SIGINT);
    return TRUE;
  };
  SetConsoleCtrlHandler(pass_on, TRUE);
}

#else

std::vector<std::string> open_console(int count, const char* const* words) { return {words, words + count}; }

std::filesystem::path path_of(const std::string& word) { return word; }

bool errors_reach_terminal() { return isatty(STDERR_FILENO) != 0; }

void catch_signals(void (*handler)(int)) {
  for (const int number : {SIGINT, SIGTERM}) static_cast<void>(std::signal(number, handler));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

#endif

}  // namespace command
