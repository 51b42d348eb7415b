#include "core/base/text.h"
#include "tests/core/automation/scheduled_rack.h"
#include "tests/core/rack/rack_referee.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>

namespace rackpanel::test {

/// The other half of the rules that RackReferee keeps: what was asked gets done, or somebody is
/// told. Each round asks for relays 1 to 3 of "a" to go off, in one of five ways, while random
/// things happen. RACKPANEL_SEEDS sets how many seeds run.
class RandomPowerDownTest : public QObject
{
    Q_OBJECT

    class Round
    {
    public:
        explicit Round(quint32 seed) : m_random(seed), m_way(static_cast<Way>(seed % 5))
        {
            const QString name = m_way == Button ? "Wall" : "Down";
            m_file = m_way == Button ? "presets/wall.json" : "presets/down.json";
            m_rig.files.write(
                m_file,
                isSequence()
                    ? sequenceText(name, {"a 1 off", "v 1 2", "2s", "a 2 off", "2s", "a 3 off"})
                    : presetText("Down",
                                 R"("a": {"relays": {"1": "off", "2": "off", "3": "off"}})"));
            m_rig.rack->presets().refresh();
            VERIFY_OK(
                editDevice(m_rig.rack->document(), "w", [](DeviceConfig &w) { w.follows = "v"; }));
            if (!isScheduled())
                m_rig.setEntries({});
            m_referee.follow(*m_rig.rack);
            m_rig.card("a").setJumper(true);
            m_rig.switchOn(below(4) == 0 ? ChannelSet{2, 3} : ChannelSet{1, 2, 3});
            connect(&m_rig.path("a"), &NetworkPath::delivered, [this](const QByteArray &frame) {
                if (m_isAsked && frame.at(1) == 0x12)
                    noteOffs(ChannelSet::fromBits(byteAt(frame, 2)));
            });
        }
        ~Round()
        {
            m_rig.scheduler.reset();
            m_rig.stop();
        }
        Q_DISABLE_COPY_MOVE(Round)

        void play()
        {
            // The schedule's run is due at 08:30, and the other ways are asked for then.
            m_start =
                m_rig.world.now() + 1ms * m_rig.now().msecsTo(isoTime("2027-02-01T08:30:00+01:00"));
            QMultiMap<Duration, std::function<void()>> plan{{m_start, [this] { ask(); }}};
            for (int count = 1 + below(3); count > 0; --count)
                plan.insert(m_start - 3s + 1ms * below(7000), [this] { disturb(); });
            for (auto step = plan.cbegin(); step != plan.cend(); ++step) {
                m_rig.runFor(std::max<Duration>(step.key() - m_rig.world.now(), 0us));
                step.value()();
            }
            for (int second = 0; second < 90; ++second)
                m_rig.runFor(1s);
        }

        void judge()
        {
            const QString story = m_story.join(", ") + ": " + m_rig.alerts().join(' ');
            const ChannelSet leftOn =
                (m_rig.card("a").relaysOn() & ChannelSet{1, 2, 3}) - m_switchedOff;
            QVERIFY2(m_referee.verdict().isEmpty(), qPrintable(m_referee.verdict() + ": " + story));
            QVERIFY2(m_isHindered || leftOn.isEmpty(), qPrintable("an off was dropped: " + story));
            QVERIFY2(m_isHindered || m_lastOff <= m_start + m_allowed + (isSequence() ? 4s : 0s),
                     qPrintable("an off was late: " + story));
            QVERIFY2((leftOn - m_wantedOn).isEmpty() || isTold(),
                     qPrintable("nobody was told: " + story));
        }

    private:
        enum Way { Command, Recall, Button, ScheduledPreset, ScheduledSequence };

        bool isSequence() const { return m_way != Command && m_way != ScheduledPreset; }
        bool isScheduled() const { return m_way >= ScheduledPreset; }
        int below(int count) { return m_random.bounded(count); }

        void noteOffs(ChannelSet relays)
        {
            if (!((relays & ChannelSet{1, 2, 3}) - m_switchedOff).isEmpty())
                m_lastOff = m_rig.world.now();
            m_switchedOff = m_switchedOff | relays;
        }

        bool isTold() const
        {
            // A sequence that has started has an empty report.
            if (m_report && (m_way == Command || !m_report->isComplete()))
                return !m_report->isComplete();
            // A press that never reached the program has asked for nothing.
            return !m_rig.alerts().isEmpty() || (m_way == Button && m_isPressLost);
        }

        void ask()
        {
            m_isAsked = true;
            m_askedAt = m_rig.world.now();
            m_story << "way " + num(m_way);
            const auto hear = [this](const Report &report) { m_report = report; };
            if (m_way == Command) {
                m_rig.rack->submit({.changes = changesFor("a", {1, 2, 3}, SwitchRelay{false}),
                                    .kind = Request::Kind::All,
                                    .origin = {.by = "test"}},
                                   nullptr, hear);
            } else if (m_way == Recall) {
                const Result<Request> request = m_rig.recallOf("Down");
                // Only a refusal is heard, as by a caller that does not wait.
                if (request)
                    m_rig.dispatcher->submit(*request, nullptr, hear, Rack::Await::Start);
            } else if (m_way == Button) {
                m_referee.notePress();
                m_rig.press("a", 8);
            }
        }

        void disturb()
        {
            const int relay = 1 + below(3);
            const auto lock = [this](const QString &id, int number) {
                m_rig.rack->locks().setLocked(id, {number}, true, "test", [](const Result<> &) {});
            };
            const QList<std::pair<QString, std::function<void()>>> choices{
                {"another off",
                 [&] {
                     m_rig.ask({{"a", relay, SwitchRelay{false}}});
                 }},
                {"other commands",
                 [&] {
                     m_rig.ask({{"b", relay, ToggleRelay{}}, {"v", 4, Route{relay}}});
                 }},
                {"another lock", [&] { lock("b", 8); }},
                {"a slow disk",
                 [&] {
                     m_rig.disk.syncTime = 3500ms;
                     lock("c", 8);
                 }},
                {"a full disk", [&] { m_rig.disk.isFull = !isWindows; }},
                {"a broken rack file", [&] { breakRackFile(); }},
                {"a twin", [&] { addTwin(); }},
                {"a follower unplugged", [&] { unplugFollower(); }},
                {"another card hung", [&] { m_rig.path("b").setHung(true); }},
                {"its lock",
                 [&] {
                     m_isHindered |= m_rig.card("a").relaysOn().contains(relay) || isAnyOnAsked();
                     lock("a", relay);
                 }},
                {"a later on", [&] { switchOnAgain(relay); }},
                {"an outage", [&] { interruptLink(); }},
                {"a power cut",
                 [&] {
                     m_isHindered = true;
                     m_rig.card("a").cutPower();
                 }},
                {"a stall", [&] { stall(); }},
                {"a crash", [&] { crash(); }},
            };
            const auto &[name, happen] = choices.at(below(static_cast<int>(choices.size())));
            m_story << QString("%1 (%2) at %3 ms")
                           .arg(name, num(relay), num((m_rig.world.now() - m_start) / 1ms));
            happen();
        }

        bool isAnyOnAsked() const { return m_story.join(' ').contains("a later on"); }

        void breakRackFile()
        {
            if (m_goodFile.isEmpty())
                m_goodFile = m_rig.files.read("rack.json");
            m_rig.files.write("rack.json", "{");
            m_rig.rack->document().refresh();
        }

        void addTwin()
        {
            m_rig.files.write("presets/twin (copy).json", m_rig.files.read(m_file));
            m_rig.rack->presets().refresh();
        }

        void unplugFollower()
        {
            m_rig.switcher("w").setPlugged(false);
            // The step waits until that level has timed out.
            m_allowed += 3s;
        }

        void switchOnAgain(int relay)
        {
            m_isHindered |= m_isAsked;
            if (m_isAsked)
                m_wantedOn.insert(relay);
            m_rig.ask({{"a", relay, SwitchRelay{true}}});
        }

        void interruptLink()
        {
            // The schedule waits for a device that is away when its run is due.
            m_isHindered |= !isScheduled() || m_isAsked;
            m_isPressLost |= !m_isAsked;
            m_allowed += 10s;
            m_rig.path("a").setHung(false);
            m_rig.path("a").loses = [this, end = m_rig.world.now() + 1ms * (500 + below(5000))](
                                        const QByteArray &) { return m_rig.world.now() < end; };
        }

        void stall()
        {
            m_isHindered = true;
            m_rig.freeze(3100ms + 1s * below(80));
            m_referee.noteStall();
        }

        void crash()
        {
            m_isHindered = true;
            m_isPressLost |= m_isAsked && m_rig.world.now() < m_askedAt + 100ms;
            // With no room for a note of the run, the next holder cannot know of it.
            if (m_rig.disk.isFull)
                return;
            if (!m_goodFile.isEmpty())
                m_rig.files.write("rack.json", m_goodFile);
            m_rig.disk.dropsWork = true;
            m_rig.scheduler.reset();
            m_rig.kill();
            m_rig.restart();
            m_referee.follow(*m_rig.rack);
        }

        QRandomGenerator m_random;
        Way m_way;
        ScheduledRack m_rig{"Down"};
        RackReferee m_referee{m_rig};
        QString m_file;
        QByteArray m_goodFile;
        QStringList m_story;
        Duration m_start{};
        /// Later than m_start if the program stood still then.
        Duration m_askedAt{};
        /// How long the offs may take, without the sequence's waits.
        Duration m_allowed = 1500ms;
        Duration m_lastOff{};
        ChannelSet m_switchedOff;
        ChannelSet m_wantedOn;
        /// What the caller heard, if there is one.
        std::optional<Report> m_report;
        bool m_isAsked = false;
        /// Something has happened that may rightly keep an off from the wire.
        bool m_isHindered = false;
        bool m_isPressLost = false;
    };

private slots:
    void finishesOrSomebodyIsTold_data()
    {
        QTest::addColumn<int>("seed");
        for (int seed = 1; seed <= std::max(qEnvironmentVariableIntValue("RACKPANEL_SEEDS"), 150);
             ++seed)
            QTest::addRow("%d", seed) << seed;
    }

    void finishesOrSomebodyIsTold()
    {
        QFETCH(const int, seed);
        Round round(seed);
        round.play();
        round.judge();
    }
};

RACKPANEL_SUITE(RandomPowerDownTest)

} // namespace rackpanel::test

#include "random_power_down_test.moc"
