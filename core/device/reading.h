#pragma once

#include "core/protocol/models.h"

#include <optional>

namespace rackpanel {

enum class Presence {
    Connecting,
    Online,
    Offline,
    Unknown, ///< only to a seat that has lost touch with the rack's holder
};

enum class ReadDepth {
    State,      ///< routes or relays, and running timers
    Settings,   ///< also a card's delays and button modes
    Everything, ///< also type, firmware and jumper
};

/// What is known of one output (its input) or one relay (1 for on, 0 for off).
struct Reading
{
    /// What the device reported, if that can still be believed.
    std::optional<int> confirmed;
    /// The last report, however old.
    std::optional<int> lastKnown;
    /// Asked for and not yet answered.
    std::optional<int> pending;
    /// The value that a failed command tried to set.
    std::optional<int> failed;

    bool operator==(const Reading &) const = default;
};

struct DetectedDevice
{
    const Model *model = nullptr;
    int machine = 1;
    /// Other models give the same answers, or the unit did not tell its size.
    bool isGuess = false;
    /// The speed at which it answered, if its link has a choice.
    std::optional<int> baud;
    /// What the user should check before relying on this.
    QString caution;
};

} // namespace rackpanel
