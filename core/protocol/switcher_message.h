#pragma once

#include "core/protocol/codec.h"

namespace rackpanel {

/// The input number that stands for "disconnected".
inline constexpr int offInput = 0;
/// A reported number that may mean either "disconnected" or the first input.
inline constexpr int ambiguousInput = -1;

/// What a unit can route apart from the rest.
enum class Level { Video, Audio };

/// Anything that a host and a switcher say to each other. Numbers count from 1.
struct SwitcherMessage
{
    enum class Kind {
        Route, ///< a command from the host, a statement from the device
        RouteAll,
        QueryRoute,
        Status, ///< the input of whichever output was asked about
        QueryType,
        Type,
        Done,
        Refused,
        QuerySignal,
        Signal,
        RoutesChanged, ///< any route may be different, as after a power-up
        QueryName,
        QuerySuffix,
        Name,
        QueryInputs,
        QueryOutputs,
        Size, ///< a count of 0 is not stated
        QueryXRoute,
        XRoute,
        Other,
    };
    enum class Reason { Unstated, UnknownCommand, OutOfRange, Busy, LoginNeeded };

    Kind kind = Kind::Route;
    Sender sender = Sender::Host;
    int machine = 1;
    int output = 0; ///< 0 in a query for every output
    int input = offInput;
    int type = 0;
    /// Empty for video and audio together.
    std::optional<Level> level = Level::Video;
    bool hasSignal = false;
    /// A query for the video alone, for a unit that refuses the layer with video and audio.
    bool avoidsJointLayer = false;
    /// For Refused.
    Reason reason = Reason::Unstated;
    /// A name, or a refusal's own words.
    QString text;
    /// The number that a Protocol 3000 unit signs with; 0 if it gives none.
    int address = 0;

    bool isAbout(Level which) const { return level.value_or(which) == which; }
    bool operator==(const SwitcherMessage &) const = default;
};

} // namespace rackpanel
