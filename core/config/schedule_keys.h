#pragma once

#include "core/base/json.h"

#include <optional>

/// Keys that people guess when they write a schedule entry by hand.
namespace rackpanel {

/// The member under the key and with the value that Rackpanel would write, if its meaning is
/// obvious. `"disabled": true` gives `"enabled": false`.
std::optional<Json> inKnownForm(const Json &member);

/// Whether an unknown member may be meant to say when the entry runs, and is not just a note.
bool looksLikeRestriction(const Json &member);

/// Whether the value is words that say nothing of the calendar, such as "ask Jo".
bool isPlainNote(const Json &value);

/// A list's texts joined by commas, or else the value's own text.
QString listText(const Json &value);

} // namespace rackpanel
