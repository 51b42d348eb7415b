#include "core/base/text.h"
#include "tests/core/rack/rack_referee.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>

namespace rackpanel::test {

/// A whole rack with an interlock and a limit, under random requests, locks, stalls, hung links,
/// slow and full disks, a broken file, power cuts and restarts, on simulated time. RACKPANEL_SEEDS
/// sets how many seeds run, and RACKPANEL_TRACE prints the frames.
class RandomRackTest : public QObject
{
    Q_OBJECT

    class Game
    {
    public:
        Game(quint32 seed, const QString &switcherModel)
            : m_random(seed),
              m_rig(std::array{2000, 0, 30'000}.at(seed % 3), switcherModel),
              m_referee(m_rig)
        {
            if (qEnvironmentVariableIsSet("RACKPANEL_TRACE"))
                trace();
            m_rig.start(false);
            VERIFY_OK(edit(m_rig.rack->document(), [](RackConfig &rack) {
                rack.device("b")->interlocks = {{{2, 3}, 400ms}};
                rack.device("c")->limits = {{3, 2500ms}};
                return Result<>();
            }));
            restart(true);
        }
        ~Game() { m_rig.stop(); }
        Q_DISABLE_COPY_MOVE(Game)

        void step()
        {
            const int event = below(100);
            if (event < 60)
                m_rig.ask(request());
            else if (event < 70)
                setLock();
            else if (event < 85)
                setFault();
            else if (event < 89)
                setDiskFault();
            else if (event < 90)
                m_rig.card(oneOf({"a", "b", "c"})).cutPower();
            else if (event < 93)
                pressWallButton();
            else if (event < 96)
                stall();
            else
                restart(below(2) == 0);
            m_rig.runFor(1ms * below(below(2) == 0 ? 20 : 700));
        }

        void verifyAtRest()
        {
            for (const QString id : {"a", "b", "c", "v", "w"})
                mend(id);
            m_rig.settle();
            m_rig.rack->goLive();
            m_rig.runFor(40s);
            QVERIFY2(m_referee.verdict().isEmpty(), qPrintable(m_referee.verdict()));
            QCOMPARE(m_referee.openRequests(), 0);
            QVERIFY(m_referee.confirmations() > 20);
            m_rig.rack->read({"a", "b", "c", "v", "w"}, Device::Depth::State, nullptr, {});
            m_rig.runFor(3s);
            for (int number = 1; number <= 8; ++number) {
                for (const QString id : {"a", "b", "c"})
                    QCOMPARE(m_rig.rack->device(id)->reading(number).confirmed,
                             m_rig.card(id).relaysOn().contains(number) ? 1 : 0);
                for (const QString id : {"v", "w"})
                    QCOMPARE(m_rig.rack->device(id)->reading(number).confirmed,
                             m_rig.switcher(id).route(number, m_rig.levelOf(id)));
            }
        }

    private:
        void trace()
        {
            for (const QString id : {"a", "b", "c", "v"}) {
                const auto print = [this, id](const char *way, const QByteArray &bytes) {
                    qInfo().noquote() << (m_rig.world.now() - 1h) / 1ms << id << way << hex(bytes);
                };
                connect(&m_rig.path(id), &NetworkPath::written, std::bind_front(print, "<"));
                connect(&m_rig.path(id), &NetworkPath::spoke, std::bind_front(print, ">"));
            }
        }

        int below(int count) { return m_random.bounded(count); }
        QString oneOf(const QStringList &ids)
        {
            return ids.at(below(static_cast<int>(ids.size())));
        }

        /// Few relays and outputs, so that requests meet.
        QList<Change> request()
        {
            QList<Change> changes;
            const int share = below(2) == 0 ? 1 : 4;
            while (changes.isEmpty()) {
                for (const QString id : {"a", "b", "c"}) {
                    for (int relay = 1; relay <= 3; ++relay) {
                        if (below(12) < share)
                            changes += relayChanges(id, relay);
                    }
                }
                const ChannelSet outputs =
                    below(5) == 0 ? ChannelSet::upTo(8) : ChannelSet{1 + below(3)};
                if (below(6) < share)
                    changes += changesFor(oneOf({"v", "w"}), outputs, Route{1 + below(8)});
                // Different inputs make a list.
                if (outputs.contains(8) && !changes.isEmpty() && changes.last().as<Route>()
                    && below(2) == 0)
                    changes.last().action = Route{1 + below(8)};
            }
            return changes;
        }

        QList<Change> relayChanges(const QString &id, int relay)
        {
            const int choice = below(20);
            const std::chrono::seconds time(2 + below(8));
            if (choice < 15)
                return {{id, relay, SwitchRelay{choice < 7}}};
            if (choice < 17)
                return {{id, relay, ToggleRelay{}}};
            if (choice < 19)
                return {{id, relay, StartTimer{time}}};
            return {{id, relay, StartTimer{}}, {id, relay, StoreDelay{time}}};
        }

        void setLock()
        {
            m_rig.rack->locks().setLocked(oneOf({"a", "b", "c", "v"}), {1 + below(3)},
                                          below(3) == 0, "test", [](const Result<> &) {});
        }

        void setDiskFault()
        {
            m_rig.disk.syncTime = below(3) == 0 ? 3500ms : 0ms;
            m_rig.disk.isFull = below(4) == 0 && !isWindows;
            if (below(4) == 0 && m_goodFile.isEmpty()) {
                m_goodFile = m_rig.files.read("rack.json");
                m_rig.files.write("rack.json", "{");
            } else {
                mendRackFile();
            }
            m_rig.rack->document().refresh();
        }

        void mendRackFile()
        {
            if (!m_goodFile.isEmpty())
                m_rig.files.write("rack.json", std::exchange(m_goodFile, {}));
        }

        SimulatedDevice &unit(const QString &id) const
        {
            return *m_rig.path(id).hardware.device(m_rig.machineOf(id));
        }

        void mend(const QString &id)
        {
            unit(id).setPlugged(true);
            m_rig.path(id).loses = {};
            m_rig.path(id).setHung(false);
        }

        void setFault()
        {
            const QString id = oneOf({"a", "b", "c", "v", "w"});
            const int choice = below(14);
            if (choice < 2)
                m_rig.path(id).setHung(true);
            else if (choice == 2)
                unit(id).setPlugged(false);
            else if (choice == 3)
                m_rig.path(id).hangUp();
            else if (choice == 4)
                m_rig.path(id).loses = [this](const QByteArray &frame) {
                    return frame.at(1) == 0x42 || below(5) == 0;
                };
            else
                mend(id);
        }

        void pressWallButton()
        {
            m_referee.notePress();
            m_rig.press("a", 8);
        }

        void stall()
        {
            // The real system ends a connection that hangs that long, which this network does not.
            m_rig.path("a").setHung(false);
            m_rig.freeze(3100ms + 1s * below(30), [this] { pressWallButton(); });
            m_referee.noteStall();
        }

        void restart(bool live)
        {
            m_rig.stop();
            mendRackFile();
            // Relays 1 to 3 going off, then a press of button 8: news that is long out of date.
            for (const QString id : {"a", "b", "c"})
                m_rig.path(id).oldBytes =
                    below(2) == 0 ? QByteArray::fromHex("04 51 07 00 00 A4 0F 04 50 80 80 00 AC 0F")
                                  : QByteArray();
            m_rig.start(live);
            m_referee.follow(*m_rig.rack);
            if (!live)
                m_rig.ask(request());
        }

        QRandomGenerator m_random;
        NetworkedRack m_rig;
        RackReferee m_referee;
        /// What the rack file held, while it is broken.
        QByteArray m_goodFile;
    };

private slots:
    void keepsTheRules_data()
    {
        QTest::addColumn<int>("seed");
        for (int seed = 1; seed <= std::max(qEnvironmentVariableIntValue("RACKPANEL_SEEDS"), 24);
             ++seed)
            QTest::addRow("%d", seed) << seed;
    }

    void keepsTheRules()
    {
        QFETCH(const int, seed);
        Game game(seed, std::array{"VS-808", "VS-88H", "VS-808", "VP-88K"}.at(seed % 4));
        for (int step = 0; step < 300; ++step)
            game.step();
        game.verifyAtRest();
    }
};

RACKPANEL_SUITE(RandomRackTest)

} // namespace rackpanel::test

#include "random_rack_test.moc"
