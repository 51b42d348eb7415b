#pragma once

#include "core/automation/scheduler.h"
#include "tests/support/networked_rack.h"

namespace rackpanel::test {

/// With the offset as written. A named zone is much slower to ask under Wine.
inline QDateTime isoTime(const char *iso)
{
    return QDateTime::fromString(iso, Qt::ISODate);
}

/// A holder at 08:29:52, with `preset` due daily at 08:30. "Up" switches relay 1 of "a" on, and
/// "Off" switches it off.
struct ScheduledRack : NetworkedRack
{
    explicit ScheduledRack(const QString &preset = "Up")
    {
        wallClock = [this] { return now(); };
        files.write("presets/up.json", presetText("Up", R"("a": {"relays": {"1": "on"}})"));
        files.write("presets/off.json", presetText("Off", R"("a": {"relays": {"1": "off"}})"));
        restart();
        setEntries({{.at = {8, 30}, .recall = preset}});
        setWall(isoTime("2027-02-01T08:29:50+01:00"));
        runFor(2s);
    }
    ~ScheduledRack()
    {
        scheduler.reset();
        stop();
    }
    Q_DISABLE_COPY_MOVE(ScheduledRack)

    QDateTime now() const { return origin.addMSecs(world.now() / 1ms); }
    void setWall(const QDateTime &time) { origin = time.addMSecs(-(world.now() / 1ms)); }
    void restart()
    {
        scheduler.reset();
        start();
        scheduler.emplace(*rack, dispatcher->schedule());
    }
    void setEntries(const QList<ScheduleEntry> &entries) const
    {
        VERIFY_OK(edit(rack->document(), [&entries](RackConfig &config) {
            config.schedule = entries;
            return Result<>();
        }));
    }
    void setPaused(bool paused) const
    {
        dispatcher->schedule().setPaused(rack->config().schedule, paused, {});
    }
    Result<> putOff(const char *time, std::chrono::minutes delay) const
    {
        return resultOfCall([&](const auto &done) {
            putOffRun(*rack, dispatcher->schedule(),
                      isoTime(QByteArray("2027-02-01T") + time + ":00+01:00"), delay, "test", done);
        });
    }
    /// Switches relays of "a" on, and forgets that it did.
    void switchOn(ChannelSet relays)
    {
        ask(changesFor("a", relays, SwitchRelay{true}));
        settle();
        commands.clear();
    }
    QString last() const
    {
        return dispatcher->schedule().state(rack->config().schedule).entries[0].last;
    }
    QString next() const
    {
        return dispatcher->schedule()
            .state(rack->config().schedule)
            .entries[0]
            .next.value_or(QDateTime())
            .toString(Qt::ISODate);
    }

    /// How often it has run by some minutes later.
    qsizetype runs()
    {
        runFor(3min);
        return std::ranges::count_if(reports, [](const Report &report) {
            return report.request.origin.by.name == "the schedule";
        });
    }

    QDateTime origin = isoTime("2027-02-01T00:00:00+01:00");
    std::optional<Scheduler> scheduler;
};

} // namespace rackpanel::test
