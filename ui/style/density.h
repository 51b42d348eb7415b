#pragma once

namespace rackpanel::ui {

/// How much room the controls of the grids and lists take.
enum class Density { Compact, Comfortable, Touch };

inline int byDensity(Density density, int compact, int comfortable, int touch)
{
    return density == Density::Compact ? compact : density == Density::Touch ? touch : comfortable;
}

} // namespace rackpanel::ui
