#include "core/base/text.h"
#include "core/room/edits.h"
#include "tests/core/automation/scheduled_rack.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>

namespace rackpanel::test {

/// Plays one morning twice: with one holder throughout, and with outages, edits and a wrong clock.
/// The second must end as the first does, or an alert must say what differs. It switches on nothing
/// that the first did not, nothing twice, and nothing out of order. RACKPANEL_SEEDS sets how many
/// random mornings there are.
class RandomScheduleTest : public QObject
{
    Q_OBJECT

    struct Event
    {
        enum Kind { Hand, Recall, Rename, Close, Kill, Start, Sleep, SetClock };

        /// Since 08:30.
        std::chrono::seconds time;
        Kind kind;
        Change change;
        int preset = 0;
        std::chrono::seconds span{};
    };

    /// Entry N recalls preset N, and is due 2N minutes after 08:30.
    struct Morning
    {
        struct Entry
        {
            /// As for sequenceText(). "a 6 pulse" starts a timer.
            QStringList steps;
            bool isLate = true;
        };
        QList<Entry> entries;
        QList<Event> events;
    };

    class Play
    {
    public:
        Play(const Morning &morning, bool isDisturbed)
        {
            furnish(morning);
            QList<Event> events = morning.events;
            std::ranges::stable_sort(events, {}, &Event::time);
            for (const Event &event : std::as_const(events)) {
                runUntil(event.time);
                if (isDisturbed || event.kind <= Event::Rename)
                    play(event);
            }
            runUntil(2min * morning.entries.size() + 90s);
        }

        /// By label.
        QMap<QString, int> state() const
        {
            QMap<QString, int> all;
            for (int number = 1; number <= 6; ++number) {
                all["a" + num(number)] = m_rig.card("a").relaysOn().contains(number) ? 1 : 0;
                for (const QString id : {"v", "w"})
                    all[id + num(number)] = m_rig.switcher(id).route(number);
            }
            return all;
        }
        QString alerts() const { return m_rig.alerts().join('\n'); }
        /// When the schedule has switched each relay on or off, and when a person last has.
        QMultiMap<int, Duration> ons;
        QMultiMap<int, Duration> offs;
        QMap<int, Duration> hands;

    private:
        Duration now() const { return m_rig.world.now() - m_start; }

        void furnish(const Morning &morning)
        {
            // In the past, so that every file counts as edited after the runs that were missed.
            m_rig.setEntries({});
            m_rig.setWall(isoTime("2020-02-03T08:29:52+01:00"));
            m_start = m_rig.world.now() + 8s;
            m_rig.runFor(1s);
            QList<ScheduleEntry> entries;
            for (int index = 0; const Morning::Entry &entry : morning.entries) {
                const QString name = "P" + num(index);
                m_rig.files.write(
                    "presets/" + name + ".json",
                    sequenceText(name, entry.steps).replace(R"("pulse")", R"({"timer": 2})"));
                entries.append({.at = {8, 30 + 2 * index++},
                                .late = entry.isLate ? std::optional(1h) : std::nullopt,
                                .recall = name});
            }
            VERIFY_OK(edit(m_rig.rack->document(), [&entries](RackConfig &config) {
                config.schedule = entries;
                config.device("w")->follows = "v";
                for (int number = 1; number <= 6; ++number) {
                    config.device("a")->setLabel(LabelKind::Relay, number, "a" + num(number));
                    for (const QString id : {"v", "w"})
                        config.device(id)->setLabel(LabelKind::Output, number, id + num(number));
                }
                return Result<>();
            }));
            m_rig.switchOn({1, 2, 3});
            follow();
        }

        void follow()
        {
            QObject::connect(m_rig.rack.get(), &Rack::finished, [this](const Report &report) {
                const bool isScheduled = report.request.origin.kind == Origin::Kind::Schedule;
                for (const auto &[change, outcome] : report.items) {
                    if (change.as<Route>() || report.request.sequence || !outcome.confirmed())
                        continue;
                    if (isScheduled)
                        (change.isRelayOff() ? offs : ons).insert(change.number, now());
                    else
                        hands[change.number] = now();
                }
            });
        }

        void runUntil(Duration time)
        {
            while (now() < time)
                m_rig.runFor(std::min<Duration>(time - now(), 5s));
        }

        void play(const Event &event)
        {
            if (event.kind <= Event::Rename) {
                askFor(event);
            } else if (event.kind == Event::SetClock) {
                m_rig.origin = m_rig.origin.addSecs(event.span.count());
            } else if (event.kind == Event::Sleep) {
                m_rig.world.sleep(event.span);
            } else if (event.kind == Event::Start) {
                m_rig.restart();
                follow();
            } else if (m_rig.rack) {
                m_rig.disk.dropsWork = event.kind == Event::Kill;
                m_rig.rack->setClosing(true);
                m_rig.scheduler.reset();
                m_rig.stop();
                m_rig.disk.dropsWork = false;
            }
        }

        /// With no holder, it is a call of rackctl.
        void askFor(const Event &event)
        {
            const bool isHeld = m_rig.rack != nullptr;
            if (!isHeld) {
                m_rig.start(false);
                follow();
            }
            const QString name = m_names.value(event.preset, "P" + num(event.preset));
            if (event.kind == Event::Hand) {
                m_rig.ask({event.change});
            } else if (event.kind == Event::Recall) {
                m_rig.recall(name);
            } else if (m_rig.rack->sequencer().running().isEmpty()) {
                const QString path = m_rig.files.path("presets/P" + num(event.preset) + ".json");
                m_names[event.preset] = name + 'x';
                VERIFY_OK(editRoom(m_rig.rack->document(), renamePreset(path, name + 'x')));
            }
            m_rig.runFor(event.kind == Event::Recall ? 10s : 1s);
            if (!isHeld)
                m_rig.stop();
        }

        ScheduledRack m_rig;
        Duration m_start{};
        QMap<int, QString> m_names;
    };

    static Morning randomMorning(quint32 seed)
    {
        QRandomGenerator random(seed);
        const auto below = [&random](int count) { return random.bounded(count); };
        const auto step = [&below] {
            const QStringList kinds{"a %1 on", "a %1 off", "a %1 off", "a 6 pulse",
                                    "v %1 %2", "w %1 %2",  "3s"};
            QString text = kinds[below(7)];
            const int most = text.startsWith('a') ? 5 : 2;
            return text.replace("%1", num(1 + below(most))).replace("%2", num(2 + below(6)));
        };
        Morning morning;
        const int count = 2 + below(4);
        for (int index = 0; index < count; ++index) {
            morning.entries.append({{step(), step(), step()}, below(5) > 0});
            // Between the runs, so that they mean the same in both plays.
            const std::chrono::seconds time(120 * index + 40 + below(30));
            const int kind = below(8);
            if (kind < 2)
                morning.events.append(
                    {time, Event::Hand, {"a", 1 + below(5), SwitchRelay{below(2) == 0}}});
            else if (kind < 3)
                morning.events.append({time, Event::Hand, {"v", 1 + below(2), Route{8}}});
            else if (kind < 5)
                morning.events.append({time, kind == 3 ? Event::Recall : Event::Rename, {}, index});
        }
        for (int index = 0; index < count; index += 1 + below(2)) {
            const std::chrono::seconds from(120 * index + (below(3) == 0 ? below(4) : -5));
            index = std::min(count - 1, index + below(3));
            const std::chrono::seconds until(120 * index + 95);
            const int kind = below(6);
            if (kind < 4) {
                morning.events.append({from, kind == 0 ? Event::Kill : Event::Close});
                morning.events.append({until, Event::Start});
            } else if (kind == 4) {
                morning.events.append({.time = from, .kind = Event::SetClock, .span = -2h});
                morning.events.append({.time = until, .kind = Event::SetClock, .span = 2h});
            } else {
                morning.events.removeIf(
                    [&](const Event &event) { return from <= event.time && event.time <= until; });
                morning.events.append({.time = from, .kind = Event::Sleep, .span = until - from});
            }
        }
        return morning;
    }

    static void judge(const Morning &morning)
    {
        const Play first(morning, false);
        const Play second(morning, true);
        QStringList lines;
        for (const Morning::Entry &entry : morning.entries)
            lines << entry.steps.join(", ") + (entry.isLate ? " (late)" : "");
        for (const Event &event : morning.events)
            lines << QString("event %1 at %2 s, for %3 %4")
                         .arg(num(event.kind), num(event.time.count()), event.change.device,
                              num(event.change.number));
        const auto told = [story = lines.join('\n') + '\n' + second.alerts()](const QString &what) {
            return (what + '\n' + story).toUtf8();
        };
        // Under a wrong clock, nobody can tell whether a person or a run came later.
        const bool wasClockWrong = second.alerts().contains("clock has been set back");
        const QMap<QString, int> state = second.state();
        for (const QString &label : state.keys())
            QVERIFY2(state[label] == first.state()[label] || second.alerts().contains(label)
                         || wasClockWrong,
                     told(label + " differs, and nobody is told"));
        for (const int relay : second.ons.uniqueKeys())
            QVERIFY2(second.ons.count(relay) <= first.ons.count(relay),
                     told("relay " + num(relay) + " went on too often"));
        for (const auto &[relay, time] : second.hands.asKeyValueRange())
            QVERIFY2(second.ons.value(relay, Duration::min()) < time
                         || first.ons.value(relay, Duration::min()) > time || wasClockWrong,
                     told("relay " + num(relay) + " went on after a person had set it"));
        QList<int> order = second.offs.uniqueKeys();
        order.removeIf([&first](int relay) { return first.offs.count(relay) != 1; });
        std::ranges::sort(order, {}, [&first](int relay) { return first.offs.value(relay); });
        QVERIFY2(std::ranges::is_sorted(order, {},
                                        [&second](int relay) { return second.offs.value(relay); }),
                 told("relays went off out of order"));
    }

    /// The holder is away from before the first run until `until`.
    static Morning missed(const QList<Morning::Entry> &entries, QList<Event> events = {})
    {
        events << Event{-5s, Event::Close} << Event{2min * entries.size() + 5s, Event::Start};
        return {entries, events};
    }

private slots:
    void theMainsGoesAfterTheFan()
    {
        judge(missed({{{"a 1 off", "59s", "a 2 off"}}, {{"a 3 off"}}}));
    }

    void aPulseThatAPersonHasMadeIsNotRepeated()
    {
        judge(missed({{{"a 4 on", "3s", "a 6 pulse"}}}, {{70s, Event::Recall}}));
    }

    void aMissedTimerCancelsNoPowerUp()
    {
        judge(missed({{{"a 4 on", "3s", "a 6 pulse"}}, {{"a 6 pulse"}, false}}));
    }

    void aFollowerKeepsWhatALaterEntrySets()
    {
        judge(missed({{{"a 4 on", "59s", "v 1 2"}}, {{"w 1 3"}}}));
    }

    void aRenameCancelsNoRun() { judge(missed({{{"v 1 2"}}}, {{70s, Event::Rename}})); }

    void theAlertFollowsARename()
    {
        judge(missed({{{"v 1 2"}, false}, {{"a 4 on"}}}, {{70s, Event::Rename}}));
    }

    void randomMornings_data()
    {
        QTest::addColumn<int>("seed");
        for (int seed = 1; seed <= std::max(qEnvironmentVariableIntValue("RACKPANEL_SEEDS"), 25);
             ++seed)
            QTest::addRow("%d", seed) << seed;
    }

    void randomMornings()
    {
        QFETCH(const int, seed);
        judge(randomMorning(seed));
    }
};

RACKPANEL_SUITE(RandomScheduleTest)

} // namespace rackpanel::test

#include "random_schedule_test.moc"
