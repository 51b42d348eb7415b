#pragma once

#include "core/base/doubt.h"
#include "core/presets/preset_place.h"
#include "core/protocol/k8090_codec.h"

#include <QMap>

namespace rackpanel {

struct RelaySetting
{
    enum class Kind { Off, On, Timer };

    Kind kind = Kind::Off;
    /// A timer without a time runs for the card's stored delay.
    std::optional<std::chrono::milliseconds> time;

    bool operator==(const RelaySetting &) const = default;
};

/// What a preset says about one device.
struct PresetPart
{
    QString device;
    QMap<int, int> routes;
    QMap<int, RelaySetting> relays;
    QMap<int, std::chrono::seconds> delays;
    QMap<int, ButtonMode> buttons;
    /// The object that was read, so that comments and notes survive a save.
    Json origin = Json::object();

    bool isEmpty() const
    {
        return routes.isEmpty() && relays.isEmpty() && delays.isEmpty() && buttons.isEmpty();
    }
};

struct PresetStep
{
    enum class Kind { Set, Wait, Recall, Await };
    static constexpr std::chrono::milliseconds longestWait = std::chrono::hours(24);
    static constexpr std::chrono::milliseconds shortestWithin = std::chrono::seconds(1);
    static constexpr std::chrono::milliseconds usualWithin = std::chrono::minutes(1);

    Kind kind = Kind::Set;
    QList<PresetPart> parts;
    std::chrono::milliseconds wait{};
    /// Another preset's name.
    QString recall;
    /// The id of a device that must answer within the time.
    QString awaited;
    std::chrono::milliseconds within = usualWithin;
    /// The sequence goes on if this fails.
    bool optional = false;
    Json origin = Json::object();
};

/// Replaces `parts` with `others`, but keeps each device's comments and note. A device that is
/// missing from `others` loses its comments, unless it has a note.
void replaceParts(QList<PresetPart> &parts, QList<PresetPart> others);

/// A preset has parts or steps, never both.
struct Preset
{
    /// Includes the steps of nested sequences.
    static constexpr int maxSteps = 1000;
    static constexpr int maxShortcut = 9;

    QString name;
    /// The digit that recalls it in the window, with Ctrl; 0 for none.
    int shortcut = 0;
    PresetPlace place;
    /// The window and the page ask before they recall it.
    bool confirm = false;
    QList<PresetPart> parts;
    QList<PresetStep> steps;
    bool repeat = false;
    Json origin = Json::object();

    /// Where it was read from, and what the reader found odd.
    QString file;
    QStringList warnings;
    /// With any, it can be opened and saved, but not recalled.
    Doubts doubts;

    bool isSequence() const { return !steps.isEmpty(); }
};

/// Checks all that can be checked without knowing the rack.
Result<Preset> parsePreset(const QByteArray &bytes, const QString &file);
Result<Preset> readPreset(const QString &path);
QByteArray toBytes(const Preset &preset);
/// Like toBytes(), but fails unless the bytes read back as what was edited.
Result<QByteArray> toCheckedBytes(const Preset &edited);
/// `preset` must have all that its file holds.
Result<Preset> mended(const Preset &preset, const Doubt &doubt, Mend how);
/// The preset's warnings, after the texts of its doubts.
QStringList remarksOn(const Preset &preset);

} // namespace rackpanel
