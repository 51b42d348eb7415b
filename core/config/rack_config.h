#pragma once

#include "core/base/doubt.h"
#include "core/config/mqtt_config.h"
#include "core/config/schedule_entry.h"
#include "core/config/videohub_config.h"
#include "core/config/web_config.h"
#include "core/link/line_settings.h"
#include "core/protocol/channel_set.h"
#include "core/protocol/models.h"

#include <QMap>

#include <functional>

namespace rackpanel {

// Each `origin` is the object that was read, so that comments and notes survive a save. So does
// what the `doubts` beside it are about.

enum class LabelKind { Input, Output, Relay };
inline constexpr std::array allLabelKinds{LabelKind::Input, LabelKind::Output, LabelKind::Relay};
/// "input", "output" or "relay", as files have it.
QString keyword(LabelKind kind);

/// Relays of one card, of which at most one may be on.
struct Interlock
{
    static constexpr std::chrono::milliseconds longestPause{60'000};

    ChannelSet relays;
    /// The time from one relay going off until another may go on.
    std::chrono::milliseconds pause{500};
    Json origin = Json::object();
};

struct DeviceConfig
{
    QString id;
    QString name;
    const Model *model = nullptr;
    int machine = 1;
    QMap<LabelKind, QMap<int, QString>> labels;
    ChannelSet locked;
    /// The preset that each button recalls.
    QMap<int, QString> actions;
    QList<Interlock> interlocks;
    /// The longest that each relay may be on.
    QMap<int, std::chrono::milliseconds> limits;
    /// The id of the switcher whose routes this one makes too.
    QString follows;
    Json origin = Json::object();
    Doubts doubts;

    // Derived when the file is read, and not saved.
    /// Its own doubts, its link's and, for a card, the rack's. While there are any, no relay goes
    /// on here and no route is made.
    Doubts heldBy;
    QStringList followers;
    QMap<LabelKind, QMap<int, QString>> leadersLabels;

    QString title() const { return name.trimmed().isEmpty() ? id : name; }
    /// "VS-808, machine 2"
    QString modelText() const;
    int count(LabelKind kind) const;
    LabelKind channelKind() const
    {
        return model->isSwitcher() ? LabelKind::Output : LabelKind::Relay;
    }

    /// If so, `machine` may be another unit's, and must not be asked.
    bool hasUnclearMachine() const { return model->isSwitcher() && concern(doubts, "machine"); }
    /// Null if the relay is in none.
    const Interlock *interlockOf(int relay) const;

    QString ownLabel(LabelKind kind, int number) const { return labels.value(kind).value(number); }
    /// The device's own label, or else its leader's.
    QString label(LabelKind kind, int number) const;
    /// An empty text removes the label.
    void setLabel(LabelKind kind, int number, const QString &text);
    /// "input 2 (Camera)"; "off" for offInput.
    QString mention(LabelKind kind, int number) const;
    /// Finds by number or label. The error lists the choices.
    Result<int> resolve(LabelKind kind, const QString &word) const;
};

struct LinkConfig
{
    QString port;
    LineSettings settings;
    QList<DeviceConfig> devices;
    Json origin = Json::object();
    /// Empty for the model's own speed.
    std::optional<int> baud;
    Doubts doubts;

    bool hasChoiceOfSpeed() const
    {
        return !devices.isEmpty() && devices.first().model->speaks2000Or3000();
    }
    /// With the speed that is in force. The link must have a device.
    LineFormat format() const;
    /// Whether `device` can share the line with those that are on it.
    Result<> checkRoomFor(const DeviceConfig &device) const;
};

struct RackConfig
{
    static constexpr int maxDevices = 1024;
    /// Counts a leader and its followers together.
    static constexpr int maxLevels = 16;

    /// The room, for titles. May be empty.
    QString name;
    QList<LinkConfig> links;
    VideohubConfig videohub;
    WebConfig web;
    MqttConfig mqtt;
    QList<ScheduleEntry> schedule;
    QList<Holiday> holidays;
    Json origin = Json::object();
    /// Those of its top level.
    Doubts doubts;
    /// What the reader found odd but harmless.
    QStringList warnings;
    /// What it was read from, before any edit.
    QString file;
    QByteArray source;

    /// In the order of the file.
    QList<const DeviceConfig *> devices() const;
    /// Null if there is none. Letter case does not matter.
    const DeviceConfig *device(const QString &id) const;
    DeviceConfig *device(const QString &id);
    /// Finds by id, or by a name that only one device has. The error lists the choices.
    Result<const DeviceConfig *> resolve(const QString &word) const;
    /// The ids of the devices that fit, without the followers of a leader that fits too.
    QStringList idsWhere(const std::function<bool(const DeviceConfig &)> &fits) const;
    /// The index of the device's link, or -1.
    qsizetype linkOf(const QString &id) const;
    QString unusedId(const QString &name) const;

    /// Whether `follower.follows` is empty or names a valid leader.
    Result<> checkLeader(const DeviceConfig &follower) const;

    /// Adds the device or replaces the one with its id, and explains a clash.
    Result<> place(const DeviceConfig &device, const QString &port);
    /// Moves the device's cable to that port, with all the devices on it.
    Result<> moveLink(const QString &id, const QString &port);
    void remove(const QString &id);
};

/// A change to a rack. On an error it is dropped whole.
using RackEdit = std::function<Result<>(RackConfig &)>;
RackEdit deviceEdit(const QString &id, const std::function<void(DeviceConfig &)> &change);

} // namespace rackpanel
