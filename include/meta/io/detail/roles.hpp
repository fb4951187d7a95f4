// What a column can be for, and the usual names for that.
#pragma once

#include <array>
#include <string_view>

#include "meta/io/detail/words.hpp"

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
               "costo cout kosten peso расстояние 距离 距離 time duration seconds minutes secs mins hours "
               "tempo tiempo duree "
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
    Vocabulary{Role::demand, " demand demands ", ""},
    Vocabulary{Role::earliest,
               " earliest earliesttime earlieststart earliestarrival readytime openingtime opentime twstart "
               "windowstart timewindowstart ",
               ""},
    Vocabulary{Role::latest,
               " latest latesttime lateststart latestarrival duetime duedate closingtime closetime twend "
               "windowend timewindowend ",
               ""},
    Vocabulary{Role::after, " after predecessor predecessors comesafter ", ""}};

inline std::string_view name_of(Role role) {
  for (const Vocabulary& entry : vocabulary) {
    if (entry.role == role) return entry.usual.substr(1, entry.usual.find(' ', 1) - 1);
  }
  return "skip";
}

}  // namespace meta::detail
