#pragma once

#include "core/base/json.h"

#include <span>

/// Versions 1 to 3 allowed any key. The migration moves their true notes into `note`. Whatever else
/// it leaves in place is not understood, and so holds back the thing that it stands in.
namespace rackpanel::migration {

void migrateRack(Json &root, int version);
void migrateSchedule(Json &root, const QStringList &elsewhere);
void migratePreset(Json &root);

using Test = std::function<bool(const Json &member)>;

/// One kind of object.
struct Place
{
    QStringList known;
    /// The keys of other objects, which somebody may have put here by mistake.
    QStringList elsewhere;
    /// A number, time or truth value is a setting here, under whatever key.
    bool takesSettings = false;
    /// Whether an old reader held the object back for this unknown member.
    Test wasHeldBack;
};

/// Moves the object's unknown members into its note, unless they seem to be meant as settings.
void moveNotes(Json &object, const Place &place);
/// The same for a known key, if `isNote` says so of its value.
void moveIfNote(Json &object, const QString &key, const Test &isNote);
/// A Place::wasHeldBack: the key is a slip for a known one, is a number, or holds numbered entries.
Test looksMistyped(const QStringList &known);

/// Keeps the member's line and comments.
void replaceValue(Json &member, const Json &value);
/// The children of the object's member; empty if there is none.
std::span<Json> childrenOf(Json &object, const char *key);
bool isText(const Json &json);

} // namespace rackpanel::migration
