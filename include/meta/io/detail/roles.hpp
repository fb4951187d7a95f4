// What a column can be for, and what its heading says about that.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "meta/io/source.hpp"
#include "meta/routing/detail/spelling.hpp"

namespace meta::detail {

/// Each angle is followed by its three parts; see `part_of`.
enum class Role {
  reverse_weight,
  latitude,
  latitude_minutes,
  latitude_seconds,
  latitude_side,
  longitude,
  longitude_minutes,
  longitude_seconds,
  longitude_side,
  lat_lon,
  lon_lat,
  x_y,
  x,
  y,
  z,
  weight,
  from,
  to,
  one_way,
  name,
  id,
  service,
  demand,
  earliest,
  latest,
  after,
  other
};

enum class Part { degrees, minutes, seconds, side };

inline Role part_of(Role angle, Part part) {
  return static_cast<Role>(static_cast<int>(angle) + static_cast<int>(part));
}

/// Why a column has its role. Of several columns with one role, the most trusted is used.
enum class Trust {
  settled,  // By the format, as with the geometry in GeoJSON.
  usual,    // The whole heading is a usual name.
  likely,   // The heading holds a telling word.
  guessed,  // By what the cells hold.
  none
};

struct Vocabulary {
  Role role;
  std::string_view usual;  // Whole headings; the first is what messages write after --columns.
  std::string_view words;  // Whole headings too, or words of a longer one. Earlier roles win.
};

inline constexpr std::array vocabulary{
    Vocabulary{Role::reverse_weight, " reversecost reverseweight ", " reverse rcost backward "},
    Vocabulary{
        Role::latitude,
        " lat latitude latitud latitudine latdeg latitudedeg stoplat gpslat breite breitengrad ",
        " lat latitude latitud latitudine lattitude latitute lati latd latdd decimallatitude geolat intptlat "
        "breite "
        "breitengrad breedtegraad breddegrad szerokosc sirka szelesseg leveysaste enlem lintang широта "
        "πλάτος 纬度 緯度 위도 العرض "},
    Vocabulary{Role::latitude_minutes, " latmin latm ", ""},
    Vocabulary{Role::latitude_seconds, " latsec ", ""},
    Vocabulary{Role::latitude_side, " ns ", ""},
    Vocabulary{
        Role::longitude,
        " lon lng long longitude longitud longitudine londeg longitudedeg stoplon gpslon lange langengrad ",
        " lon lng long longitude longitud longitudine longtitude longitute longi lond londd decimallongitude "
        "geolon "
        "intptlong lange laenge langengrad laengengrad lengtegraad lengdegrad langdegrad dlugosc delka "
        "hosszusag "
        "pituusaste boylam bujur долгота довгота μήκος 经度 経度 經度 경도 الطول "},
    Vocabulary{Role::longitude_minutes, " lonmin lonm ", ""},
    Vocabulary{Role::longitude_seconds, " lonsec ", ""},
    Vocabulary{Role::longitude_side, " ew ", ""},
    Vocabulary{Role::lat_lon, " latlon latlng latlong latitudelongitude ", ""},
    Vocabulary{Role::lon_lat, " lonlat lnglat longlat longitudelatitude ", ""},
    Vocabulary{Role::x_y, " xy ", ""},
    Vocabulary{Role::x, " x xcoord xcoordinate coordx posx xpos pointx easting xm xkm xmm ",
               " x easting rechtswert abscisse "},
    Vocabulary{Role::y, " y ycoord ycoordinate coordy posy ypos pointy northing ym ykm ymm ",
               " y northing hochwert ordonnee "},
    Vocabulary{Role::z, " z zcoord zcoordinate coordz posz zpos pointz ", " z "},
    Vocabulary{Role::weight, " weight distance length cost time km ",
               " weight distance dist length cost km miles meters metres distancia distanza distanz "
               "entfernung afstand custo "
               "costo cout kosten peso расстояние 距离 距離 time duration seconds minutes tempo tiempo duree "
               "dauer zeit "},
    Vocabulary{Role::from, " from source origin ",
               " from source src origin orig start von origem origen origine desde depart откуда 起点 "},
    Vocabulary{Role::to, " to target destination ",
               " to target destination dest dst end nach ziel destino destinazione hasta arrivee куда 终点 "},
    Vocabulary{Role::one_way, " oneway directed ", ""},
    Vocabulary{
        Role::name,
        " name label city cityname stopname town place nome nombre nom cidade ciudad ville stadt municipio ",
        " name title customer client cliente kunde location site station store ort naam navn namn nazwa "
        "nazev "
        "nome nombre nom citta commune название имя город 名称 名前 城市 이름 "},
    Vocabulary{Role::id, " id node nodeid no nr number index code cityid stopid ", " id fid objectid "},
    Vocabulary{Role::service, " service servicetime ", ""},
    Vocabulary{Role::demand, " demand demands ", " demand load quantity qty demanda demande bedarf "},
    Vocabulary{Role::earliest,
               " earliest earliesttime earlieststart earliestarrival readytime openingtime opentime twstart "
               "windowstart timewindowstart ",
               ""},
    Vocabulary{Role::latest,
               " latest latesttime lateststart latestarrival duetime duedate closingtime closetime twend "
               "windowend timewindowend ",
               ""},
    Vocabulary{Role::after, " after predecessor predecessors comesafter ", ""}};

/// `list` has a space before and after each of its words.
inline bool is_listed(std::string_view list, std::string_view word) {
  return !word.empty() && list.find(std::string(" ").append(word).append(" ")) != std::string_view::npos;
}

inline std::string_view name_of(Role role) {
  for (const Vocabulary& entry : vocabulary) {
    if (entry.role == role) return entry.usual.substr(1, entry.usual.find(' ', 1) - 1);
  }
  return "skip";
}

/// A heading in lower case, split at punctuation, at digits, and where a capital follows a small letter.
class Words {
 public:
  explicit Words(std::string_view heading) {
    enum class Kind { gap, digit, lower, capital, foreign };
    Kind before = Kind::gap;
    for (heading = heading.substr(0, 80); !heading.empty();) {
      const std::string_view character = heading.substr(0, std::max<std::size_t>(1, utf8_length(heading)));
      heading.remove_prefix(character.size());
      const std::string plain = folded(character);
      if (plain.empty()) continue;
      const bool sign = plain.front() == '\xc2' || plain.front() == '\xe2';  // Such as ° and ′.
      const Kind kind =
          is_digit(plain.front()) ? Kind::digit
          : is_letter(plain.front())
              ? (character.front() >= 'A' && character.front() <= 'Z' ? Kind::capital : Kind::lower)
          : plain.size() > 1 && !sign ? Kind::foreign
                                      : Kind::gap;
      if (kind != Kind::gap) {
        if (kind != before && !(before == Kind::capital && kind == Kind::lower)) words_.emplace_back();
        words_.back() += plain;
      }
      before = kind;
    }
  }

  [[nodiscard]] std::string joined() const {
    std::string text;
    for (const std::string& word : words_) text += word;
    return text;
  }

  /// Where the first word from the list stands, or `size()`.
  [[nodiscard]] std::size_t find(std::string_view list) const {
    const auto listed = [&](const std::string& word) { return is_listed(list, word); };
    return static_cast<std::size_t>(std::find_if(words_.begin(), words_.end(), listed) - words_.begin());
  }
  [[nodiscard]] bool has(std::string_view list) const { return find(list) < size(); }
  [[nodiscard]] std::size_t size() const { return words_.size(); }

 private:
  std::vector<std::string> words_;
};

inline Part part_named(const Words& words) {
  if (words.has(" deg degree degrees d graus grados grad ")) return Part::degrees;
  if (words.has(" min mins minute minutes minutos minuten m ")) return Part::minutes;
  if (words.has(" sec secs second seconds seg segundos sek sekunden ")) return Part::seconds;
  return words.has(" dir direction hem hemi hemisphere hemisferio ref ns ew ") ? Part::side : Part::degrees;
}

/// Which side of a time window a heading speaks of, as in "Open until" or "Earliest delivery time".
inline Role window_side(const Words& words) {
  if (words.has(" earliest ")) return Role::earliest;
  if (words.has(" latest due deadline close closes closing ")) return Role::latest;
  if (!words.has(" open opens opening ready window tw ")) return Role::other;
  return words.has(" until till to end ") ? Role::latest : Role::earliest;
}

struct Meaning {
  Role role = Role::other;
  Trust trust = Trust::none;
};

/// Whatever the heading's case, accents, punctuation or unit in brackets.
inline Meaning meaning_of(std::string_view heading) {
  const Words words(heading);
  const std::string whole = Words(heading.substr(0, heading.find_first_of("(["))).joined();
  const auto with_part = [&](Role role, Trust trust) {
    const bool angle = role == Role::latitude || role == Role::longitude;
    return Meaning{angle ? part_of(role, part_named(words)) : role, trust};
  };
  for (const Vocabulary& entry : vocabulary) {
    if (is_listed(entry.usual, whole)) return with_part(entry.role, Trust::usual);
  }
  if (whole.ends_with("name")) return {Role::name, Trust::usual};
  const std::size_t latitude = words.find(" lat latitude ");
  const std::size_t longitude = words.find(" lon lng long longitude ");
  if (std::max(latitude, longitude) < words.size())
    return {latitude < longitude ? Role::lat_lon : Role::lon_lat, Trust::likely};
  const Role side = window_side(words);
  for (const Vocabulary& entry : vocabulary) {
    if (!is_listed(entry.words, whole) && !words.has(entry.words)) continue;
    const bool of_road = entry.role >= Role::weight && entry.role <= Role::to;
    return with_part(of_road && side != Role::other ? side : entry.role, Trust::likely);
  }
  if (side != Role::other) return {side, Trust::likely};
  if (words.size() == 2 && words.has(" city town place stop node point vertex ")) {
    if (words.has(" 1 a ")) return {Role::from, Trust::likely};
    if (words.has(" 2 b ")) return {Role::to, Trust::likely};
  }
  return {};
}

}  // namespace meta::detail
