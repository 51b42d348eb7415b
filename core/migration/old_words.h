#pragma once

#include "core/base/json.h"

#include <optional>

/// How the readers of versions 1 to 3 judged a key that they did not know. These lists are closed:
/// a new word would change what an old file means.
namespace rackpanel::migration {

/// Whether the key says that it is a note, such as "comment", "room" or "_old".
bool isNoteKey(const QString &key);
/// Whether the value is words that say nothing of the calendar, such as "ask Jo".
bool isPlainNote(const Json &value);

/// A member of a schedule entry under its proper key, if its meaning is obvious.
/// `"disabled": true` gives `"enabled": false`.
std::optional<Json> inKnownForm(const Json &member);
/// Whether an unknown member may be meant to say when an entry runs.
bool looksLikeRestriction(const Json &member);

} // namespace rackpanel::migration
