#include "core/base/text.h"
#include "core/device/relay_card.h"
#include "core/model/recall.h"
#include "core/rack/records/history.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// Interlocks, limits and pulses.
class RelayRulesTest : public QObject
{
    Q_OBJECT

    using Kind = Outcome::Kind;
    static constexpr SwitchRelay on{true};
    static constexpr SwitchRelay off{false};

    /// On card "b", relays 4 and 5 are interlocked. Relay 6 has a limit of 30 s, and 7 of 0.3 s.
    struct Rig : NetworkedRack
    {
        explicit Rig(bool live = true)
        {
            start(false);
            VERIFY_OK(editDevice(rack->document(), "b", [](DeviceConfig &card) {
                card.interlocks = {{{4, 5}, 500ms}};
                card.limits = {{6, 30s}, {7, 300ms}};
            }));
            connect(&card("b"), &SimulatedDevice::changed, [this, was = ChannelSet()]() mutable {
                for (const int relay :
                     (std::exchange(was, card("b").relaysOn()) ^ card("b").relaysOn()).numbers())
                    (was.contains(relay) ? wentOn : wentOff)[relay] = world.now();
            });
            start(live);
        }

        Report::Item run(int relay, const Action &action)
        {
            const quint64 operation = ask({{"b", relay, action}});
            settle();
            return reports[operation].items.first();
        }
        QString relaysOn() const { return toText(card("b").relaysOn()); }
        qint64 msBetween(Duration from, Duration to) const { return (to - from) / 1ms; }
        QString alarms() const
        {
            QString text;
            for (const Activity &entry : rack->activity().entries())
                text += entry.kind == Activity::Kind::Alarm ? entry.text : QString();
            return text;
        }

        QMap<int, Duration> wentOn;
        QMap<int, Duration> wentOff;
    };

private slots:
    void everyKindOfOnWaitsForThePause_data()
    {
        QTest::addColumn<Action>("action");
        QTest::addColumn<bool>("live");
        for (const bool live : {true, false}) {
            QTest::addRow("on %d", live) << Action(on) << live;
            QTest::addRow("toggle %d", live) << Action(ToggleRelay{}) << live;
            QTest::addRow("timer %d", live) << Action(StartTimer{}) << live;
        }
    }

    void everyKindOfOnWaitsForThePause()
    {
        QFETCH(const Action, action);
        QFETCH(const bool, live);
        Rig rig(live);
        rig.press("b", 4);
        rig.runFor(2s);
        QCOMPARE(rig.run(5, action).outcome.kind, Kind::Confirmed);
        QCOMPARE(rig.commands, QStringList({"b 4=off", "b 5=on"}));
        const qint64 pause = rig.msBetween(rig.wentOff[4], rig.wentOn[5]);
        QVERIFY2(pause >= 500 && pause < 540, qPrintable(num(pause)));
        QCOMPARE(rig.reports.last().items.size(), 1);
    }

    void thePauseCountsFromAnyonesOff()
    {
        Rig rig;
        rig.press("b", 4);
        rig.runFor(1s);
        rig.press("b", 4);
        rig.runFor(300ms);
        rig.run(5, on);
        QVERIFY(rig.msBetween(rig.wentOff[4], rig.wentOn[5]) / 40 == 500 / 40);

        // Long after, there is nothing to wait for; unless nobody knows that.
        rig.run(5, off);
        rig.runFor(5s);
        Duration asked = rig.world.now();
        rig.run(4, on);
        QVERIFY(rig.msBetween(asked, rig.wentOn[4]) < 100);
        rig.run(4, off);
        rig.runFor(5s);
        rig.start(false);
        asked = rig.world.now();
        rig.run(5, on);
        QVERIFY(rig.msBetween(asked, rig.wentOn[5]) >= 500);
    }

    void whatArrivesDuringThePause_data()
    {
        QTest::addColumn<QString>("event");
        QTest::addColumn<QString>("endsOn");
        QTest::newRow("an off") << "off"
                                << "";
        QTest::newRow("the other way") << "reverse"
                                       << "4";
        QTest::newRow("another relay") << "other"
                                       << "1, 5";
        QTest::newRow("a lock on the other") << "lock"
                                             << "";
        QTest::newRow("the other's button") << "button"
                                            << "4";
        QTest::newRow("a stall") << "stall"
                                 << "";
        QTest::newRow("the end") << "stop"
                                 << "";
        QTest::newRow("a hung link") << "hang"
                                     << "";
    }

    void whatArrivesDuringThePause()
    {
        QFETCH(const QString, event);
        QFETCH(const QString, endsOn);
        Rig rig;
        rig.run(4, on);
        rig.ask({{"b", 5, on}});
        rig.runFor(200ms);
        QCOMPARE(rig.rack->device("b")->reading(5).pending, 1);
        const QMap<QString, std::function<void()>> events{
            {"off",
             [&] {
                 rig.ask({{"b", 5, off}});
             }},
            {"reverse",
             [&] {
                 rig.ask({{"b", 4, on}});
             }},
            {"other",
             [&] {
                 rig.ask({{"b", 1, on}});
             }},
            {"lock", [&] { VERIFY_OK(setLocked(*rig.rack, "b", {4}, true)); }},
            {"button", [&] { rig.press("b", 4); }},
            {"stall", [&] { rig.freeze(4s); }},
            {"stop", [&] { rig.stop(); }},
            {"hang", [&] { rig.path("b").setHung(true); }}};
        events[event]();
        rig.runFor(20ms);
        QCOMPARE(rig.card("b").relaysOn().contains(1), event == "other");
        rig.runFor(5s);
        rig.path("b").setHung(false);
        rig.runFor(5s);
        QCOMPARE(rig.relaysOn(), endsOn);
        QCOMPARE(rig.wentOn.contains(5), event == "other");
    }

    void twoMembersAtOnceAreAWrongCall()
    {
        Rig rig;
        const quint64 both = rig.ask({{"b", 1, on}, {"b", 4, on}, {"b", 5, StartTimer{}}});
        rig.settle();
        QCOMPARE(rig.reports[both].count(Kind::Invalid), 3);
        const Preset preset =
            *parsePreset(presetText("P", R"("b": {"relays": {"4": "on", "5": "on"}})"), "p.json");
        VERIFY_HAS(recallRequest(preset, rig.rack->config()).error().text,
                   "p.json: relay 4 and relay 5 of b are interlocked");

        const quint64 all = rig.ask(changesFor("b", {1, 2, 4, 5}, on), Request::Kind::All);
        rig.settle();
        QCOMPARE(rig.relaysOn(), "1, 2");
        VERIFY_HAS(rig.reports[all].remarks(rig.rack->config()).join(""),
                   "skipped relay 4, relay 5. Relays 4, 5 are interlocked");
    }

    void aLockedMemberBlocksTheOn()
    {
        Rig rig;
        VERIFY_OK(setLocked(*rig.rack, "b", {4}, true));
        QCOMPARE(rig.run(5, on).outcome.kind, Kind::Locked);
        QCOMPARE(rig.run(5, off).outcome.kind, Kind::Confirmed);
        QVERIFY(rig.commands.isEmpty());
    }

    void undoKeepsThePause()
    {
        Rig rig;
        rig.run(4, on);
        rig.ask(Request{.changes = {{"b", 5, on}}, .title = "Down"});
        rig.settle();
        rig.rack->history().undoOrRedo({.relays = UndoRequest::Relays::Switch}, this,
                                       [](const UndoResult &) {});
        for (int turn = 0; turn < 20; ++turn)
            rig.runFor(100ms);
        QCOMPARE(rig.relaysOn(), "4");
        QVERIFY(rig.msBetween(rig.wentOff[5], rig.wentOn[4]) >= 500);
    }

    void aSecondMemberByButtonTripsTheGroup()
    {
        Rig rig;
        rig.run(4, on);
        rig.press("b", 5);
        rig.runFor(30ms);
        QCOMPARE(rig.relaysOn(), "");
        VERIFY_HAS(rig.alarms(), "b relay 4 and b relay 5 went on together");

        // Behind a stall, only what is still so counts.
        rig.freeze(5s, [&rig] {
            for (const int button : {4, 5, 4})
                rig.press("b", button);
        });
        rig.runFor(2s);
        QCOMPARE(rig.relaysOn(), "5");
        rig.freeze(5s, [&rig] { rig.press("b", 4); });
        rig.runFor(2s);
        QCOMPARE(rig.relaysOn(), "");
    }

    void twoFoundOnRaiseTheAlarmOnly()
    {
        Rig rig(false);
        rig.press("b", 4);
        rig.press("b", 5);
        rig.runFor(1s);
        rig.start();
        rig.runFor(10s);
        QCOMPARE(rig.relaysOn(), "4, 5");
        QCOMPARE(rig.alarms().count("were found on together"), 1);
    }

    void aThirdMemberIsNotExcusedByTwoThatWereFoundOn()
    {
        Rig rig;
        rig.press("b", 1);
        rig.press("b", 2);
        rig.runFor(1s);
        VERIFY_OK(editDevice(rig.rack->document(), "b", [](DeviceConfig &card) {
            card.interlocks = {{.relays = {1, 2, 3}}};
        }));
        rig.runFor(1s);
        QCOMPARE(rig.relaysOn(), "1, 2");
        rig.press("b", 3);
        rig.runFor(1s);
        QCOMPARE(rig.relaysOn(), "");
    }

    void aLimitedRelayIsNeverSimplyOn_data()
    {
        QTest::addColumn<Action>("action");
        QTest::addColumn<int>("storedDelay");
        QTest::addColumn<int>("seconds");
        QTest::newRow("on") << Action(on) << 5 << 30;
        QTest::newRow("toggle") << Action(ToggleRelay{}) << 5 << 30;
        QTest::newRow("a longer timer") << Action(StartTimer{1h}) << 5 << 30;
        QTest::newRow("a shorter timer") << Action(StartTimer{9s}) << 5 << 9;
        QTest::newRow("a longer stored delay") << Action(StartTimer{}) << 600 << 30;
        QTest::newRow("a shorter stored delay") << Action(StartTimer{}) << 7 << 7;
    }

    void aLimitedRelayIsNeverSimplyOn()
    {
        QFETCH(const Action, action);
        QFETCH(const int, storedDelay);
        QFETCH(const int, seconds);
        for (const bool live : {true, false}) {
            Rig rig;
            rig.run(6, StoreDelay{1s * storedDelay});
            rig.start(live);
            const Report::Item item = rig.run(6, action);
            QCOMPARE(item.change.action, Action(StartTimer{1s * seconds}));
            QCOMPARE(item.outcome.text.contains("has a limit, so it goes off after 30s"),
                     seconds == 30);
            // It ends with the computer gone.
            rig.stop();
            rig.runFor(1h);
            QCOMPARE(rig.msBetween(rig.wentOn[6], rig.wentOff[6]), 1000 * seconds);
        }
    }

    void aPulseEndsOnTimeWhateverElseGoesOn()
    {
        Rig rig;
        rig.rack->device("b")->line().setSettings({.poll = 10ms});
        for (int round = 0; round < 40; ++round) {
            const quint64 pulse = rig.ask({{"b", 7, on}});
            rig.runFor(7ms * round);
            if (round % 2 == 0)
                rig.ask({{"b", 1, StoreDelay{1s + 1s * round}}});
            rig.settle();
            QCOMPARE(rig.reports[pulse].count(Kind::Confirmed), 1);
            QCOMPARE(rig.msBetween(rig.wentOn[7], rig.wentOff[7]), 300);
        }
    }

    void theCardEndsAPulseThatTheProgramCannot_data()
    {
        QTest::addColumn<QString>("event");
        for (const char *event : {"stop", "hang", "stall"})
            QTest::newRow(event) << event;
    }

    void theCardEndsAPulseThatTheProgramCannot()
    {
        QFETCH(const QString, event);
        Rig rig;
        const quint64 pulse = rig.ask({{"b", 1, StartTimer{1200ms}}});
        rig.runFor(100ms);
        if (event == "stop")
            rig.stop();
        else if (event == "hang")
            rig.path("b").setHung(true);
        else
            rig.freeze(10s);
        rig.runFor(5s);
        QCOMPARE(rig.msBetween(rig.wentOn[1], rig.wentOff[1]), 2000);
        QCOMPARE(rig.reports[pulse].items.first().outcome.text.contains("left to the card's timer"),
                 event != "stall");
    }

    void aPulsesOffLeavesWhatCameAfterItAlone()
    {
        Rig rig;
        rig.ask({{"b", 1, StartTimer{900ms}},
                 {"b", 2, StartTimer{900ms}},
                 {"b", 3, StartTimer{900ms}}});
        rig.runFor(100ms);
        rig.ask({{"b", 1, StartTimer{60s}}});
        rig.ask({{"b", 2, off}});
        rig.ask({{"b", 2, on}});
        VERIFY_OK(setLocked(*rig.rack, "b", {3}, true));
        rig.settle();
        QCOMPARE(rig.relaysOn(), "1, 2");
    }

    void aPowerCutIsNoticedAndNothingRestored()
    {
        Rig rig;
        rig.ask({{"b", 1, on}, {"b", 2, on}, {"b", 3, on}, {"b", 8, StartTimer{60s}}});
        rig.settle();
        rig.press("b", 3);
        rig.runFor(1s);
        rig.card("b").setPlugged(false);
        for (const int relay : {1, 2, 8})
            rig.press("b", relay);
        rig.runFor(5s);
        rig.card("b").setPlugged(true);
        rig.runFor(5s);
        const auto &card = *qobject_cast<RelayCard *>(rig.rack->device("b"));
        QCOMPARE(toText(card.lostRelays()), "1, 2");
        QCOMPARE(rig.relaysOn(), "");
        rig.run(2, off);
        QCOMPARE(toText(card.lostRelays()), "1");
    }
};

RACKPANEL_SUITE(RelayRulesTest)

} // namespace rackpanel::test

#include "relay_rules_test.moc"
