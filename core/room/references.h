#pragma once

#include "core/room/room.h"

/// What refers to what in a room.
namespace rackpanel {

/// An input, output or relay, or without `kind` a whole device.
struct Subject
{
    QString device;
    std::optional<LabelKind> kind;
    int number = 0;
};

/// "Power, relay 4 (Screen)"
QString toText(const Subject &subject, const RackConfig &rack);

struct Use
{
    enum class Kind { Preset, Schedule, Button, Interlock, Limit, Lock, Follower, Videohub, Key };

    Kind kind = Kind::Preset;
    /// For an entry or a button, that of the preset which it recalls.
    QString name;
    QString text;
};

/// "preset", as JSON has it.
QString keyword(Use::Kind kind);

/// Includes what gets there through other presets, or through the subject's leader.
QList<Use> usesOf(const Subject &subject, const Room &room);
/// The steps, entries and buttons that name the preset, and the keys that are bound to its group.
QList<Use> usesOfPreset(const QString &name, const Room &room);

/// The nameKey() of each preset that sets an input, output or relay which `fits`, also by a step.
QSet<QString> presetsSetting(const std::function<bool(const Subject &)> &fits,
                             const PresetIndex &presets);

/// The preset's own parts, or those of all its steps.
QList<PresetPart> allPartsOf(const Preset &preset);
/// Whether the preset itself names it.
bool names(const Preset &preset, const Subject &subject);
bool recalls(const Preset &sequence, const QString &name);

} // namespace rackpanel
