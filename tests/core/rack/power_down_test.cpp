#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// What may end a sequence, and what may not.
class PowerDownTest : public QObject
{
    Q_OBJECT

    struct Rig : NetworkedRack
    {
        explicit Rig(int pollMs = 2000) : NetworkedRack(pollMs)
        {
            start();
            addSequence("Down", {"a 1 off", "5s", "a 2 off", "a 3 off"});
            addSequence("Up", {"b 1 on", "5s", "v 1 4", "b 2 on"});
            ask(changesFor("a", {1, 2, 3}, SwitchRelay{true}));
            settle();
            commands.clear();
        }

        void unplug(const QString &id)
        {
            path(id).hardware.device(id == "w" ? 2 : 1)->setPlugged(false);
            rack->device(id)->read(Device::Depth::State, {});
            runFor(3s);
        }
    };

private slots:
    void onlyAContradictionEndsIt_data()
    {
        QTest::addColumn<Change>("change");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("the same off")
            << Change{"a", 2, SwitchRelay{false}} << "a 1=off, a 2=off, a 3=off";
        QTest::newRow("a toggle to off")
            << Change{"a", 2, ToggleRelay{}} << "a 1=off, a 2=off, a 3=off";
        QTest::newRow("a reset") << Change{"a", 0, FactoryReset{}} << "a 1=off, a 2=off, a 3=off";
        QTest::newRow("an on that leaves 3 on") << Change{"a", 2, SwitchRelay{true}} << "a 1=off";
        QTest::newRow("an on of what is done")
            << Change{"a", 1, SwitchRelay{true}} << "a 1=off, a 1=on, a 2=off, a 3=off";
    }

    void onlyAContradictionEndsIt()
    {
        QFETCH(const Change, change);
        QFETCH(const QString, outcome);
        Rig rig;
        const quint64 down = rig.recall("Down");
        rig.runFor(1s);
        rig.ask({change});
        QCOMPARE(rig.outcome(), outcome);
        QCOMPARE(rig.reports[down].isComplete(), outcome.endsWith("a 3=off"));
        QVERIFY(!rig.reports[down].wasStopped);
    }

    void aRepeatingSequenceThatLosesItsCallerTellsWhatItLeftOn()
    {
        for (const bool isOn : {true, false}) {
            Rig rig;
            rig.addSequence("Blink", {"b 1 on", "5s", "b 1 off", "5s"}, true);
            const quint64 blink = rig.recall("Blink");
            rig.runFor(isOn ? 2s : 7s);
            rig.rack->withdraw(blink);
            rig.runFor(1s);
            QCOMPARE(rig.alerts().size(), isOn ? 1 : 0);
            QCOMPARE(rig.alerts().join(' ').startsWith("b relay 1 is still on."), isOn);
        }
    }

    void theSameRouteOrOnEndsNothing()
    {
        Rig rig;
        const quint64 up = rig.recall("Up");
        rig.runFor(1s);
        rig.ask({{"v", 1, Route{4}}, {"b", 2, SwitchRelay{true}}});
        rig.runFor(10s);
        QVERIFY(rig.reports[up].isComplete());
    }

    void aRouteOrAnOnThatWasNotSentEndsNothing()
    {
        Rig rig;
        rig.unplug("v");
        const quint64 up = rig.recall("Up");
        const quint64 down = rig.recall("Down");
        rig.runFor(1s);
        const quint64 route = rig.ask({{"v", 1, Route{7}}});
        // The off of a locked relay holds this on back, and only the check at the wire sees that.
        rig.ask({{"a", 5, SwitchRelay{true}}});
        rig.settle();
        VERIFY_OK(setLocked(*rig.rack, "a", {5}, true));
        const quint64 on = rig.ask({{"a", 5, SwitchRelay{false}}, {"a", 3, SwitchRelay{true}}});
        rig.switcher("v").setPlugged(true);
        rig.runFor(10s);
        QCOMPARE(rig.reports[route].count(Outcome::Kind::Confirmed), 0);
        QCOMPARE(rig.reports[on].count(Outcome::Kind::Confirmed), 0);
        QCOMPARE(rig.reports[up].cutShort, "");
        QCOMPARE(rig.reports[down].cutShort, "");
    }

    void anOffEndsItEvenIfItFails()
    {
        for (const bool locked : {true, false}) {
            Rig rig;
            const quint64 up = rig.recall("Up");
            rig.runFor(500ms);
            if (locked)
                VERIFY_OK(setLocked(*rig.rack, "b", {2}, true));
            else
                rig.unplug("b");
            const quint64 off = rig.ask({{"b", 2, SwitchRelay{false}}});
            rig.settle();
            QVERIFY(!rig.reports[off].isComplete());
            VERIFY_OK(setLocked(*rig.rack, "b", {2}, false));
            rig.card("b").setPlugged(true);
            QCOMPARE(rig.outcome(), "b 1=on");
            VERIFY_HAS(rig.reports[up].cutShort, "gave way");
        }
    }

    void aLockedRelayThatIsOffAlreadyStopsNothing()
    {
        Rig rig;
        rig.ask({{"a", 1, SwitchRelay{false}}});
        rig.settle();
        VERIFY_OK(setLocked(*rig.rack, "a", {1}, true));
        const quint64 down = rig.recall("Down");
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off, a 3=off");
        QVERIFY(rig.reports[down].isComplete());
    }

    void thatIsNotTakenFromAnOldReading()
    {
        Rig rig(0);
        VERIFY_OK(setLocked(*rig.rack, "a", {1}, true));
        rig.addSequence("Keep", {"a 1 on", "b 1 on"});
        rig.card("a").cutPower();
        const quint64 keep = rig.recall("Keep");
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.reports[keep].cutShort, "met a lock");
    }

    void onlyALevelThatTheStepNamesStopsIt()
    {
        for (const QString level : {"v", "w"}) {
            Rig rig;
            VERIFY_OK(
                editDevice(rig.rack->document(), "w", [](DeviceConfig &w) { w.follows = "v"; }));
            rig.addSequence("X", {level + " 1 3", "a 1 off"});
            rig.unplug("w");
            const quint64 run = rig.recall("X");
            QCOMPARE(rig.outcome(), level == "v" ? "v 1=3, a 1=off" : "");
            VERIFY_HAS(rig.reports[run].remarks(rig.rack->config()).join(' '),
                       "w: output 1 failed");
        }
    }

    void aPowerCutEndsAPowerUp_data()
    {
        QTest::addColumn<QString>("amplifier");
        QTest::addColumn<QString>("event");
        QTest::addColumn<QString>("reason");
        QTest::newRow("one card") << "b"
                                  << "cut"
                                  << "b relay 1 has gone off again";
        QTest::newRow("two cards") << "c"
                                   << "cut"
                                   << "b relay 1 has gone off again";
        QTest::newRow("limited") << "c"
                                 << "limited"
                                 << "b relay 1 has gone off again";
        QTest::newRow("still dead") << "c"
                                    << "dead"
                                    << "b does not answer";
    }

    void aPowerCutEndsAPowerUp()
    {
        QFETCH(const QString, amplifier);
        QFETCH(const QString, event);
        QFETCH(const QString, reason);
        Rig rig(0);
        if (event == "limited")
            VERIFY_OK(editDevice(rig.rack->document(), "b", [](DeviceConfig &b) {
                b.limits = {{1, 1h}};
            }));
        rig.addSequence("X", {"b 1 on", "5s", amplifier + " 2 on"});
        const quint64 run = rig.recall("X");
        rig.runFor(4900ms);
        rig.card("b").cutPower();
        rig.card("b").setPlugged(event != "dead");
        QCOMPARE(rig.outcome(), "b 1=on");
        VERIFY_HAS(rig.reports[run].cutShort, reason);
    }

    void aPulseThatHasEndedIsNoPowerCut()
    {
        Rig rig;
        const Sequence sequence{
            "X", {{{{"b", 1, StartTimer{2s}}}}, {.wait = 5s}, {{{"b", 2, SwitchRelay{true}}}}}};
        rig.ask({.sequence = sequence});
        QCOMPARE(rig.outcome(), "b 1=on, b 2=on");
    }

    void aDeviceThatHasJustComeUpIsAsked()
    {
        for (Duration before = 10ms; before < 500ms; before += 90ms) {
            Rig rig;
            rig.unplug("v");
            const quint64 up = rig.recall("Up");
            rig.runFor(5s - before);
            rig.switcher("v").setPlugged(true);
            QCOMPARE(rig.outcome(), "b 1=on, v 1=4, b 2=on");
            QVERIFY(rig.reports[up].isComplete());
        }
    }

    void anOffAsksToo()
    {
        Rig rig;
        rig.unplug("a");
        rig.card("a").setPlugged(true);
        rig.ask({{"a", 1, SwitchRelay{false}}});
        QCOMPARE(rig.outcome(), "a 1=off");
    }

    void butOnlyOnce()
    {
        Rig rig;
        rig.unplug("v");
        const quint64 up = rig.recall("Up");
        rig.runFor(5900ms);
        VERIFY_HAS(rig.reports[up].cutShort, "That step failed");
        rig.switcher("v").setPlugged(true);
        QCOMPARE(rig.outcome(), "b 1=on");
    }

    void whatHasWaitedGivesWayToWhatWasAskedMeanwhile()
    {
        Rig rig;
        const Duration earlier = rig.world.now();
        rig.runFor(1s);
        rig.ask({{"b", 1, SwitchRelay{false}}, {"b", 2, SwitchRelay{true}}, {"v", 1, Route{2}}});
        rig.settle();
        rig.commands.clear();
        rig.ask({.changes = {{"b", 1, SwitchRelay{true}}, {"v", 1, Route{3}}, {"v", 2, Route{3}}},
                 .kind = Request::Kind::Bulk,
                 .origin = {.queuedAt = earlier}});
        rig.ask({.changes = {{"b", 2, SwitchRelay{false}}}, .origin = {.queuedAt = earlier}});
        QCOMPARE(rig.outcome(), "v 2=3");
    }
};

RACKPANEL_SUITE(PowerDownTest)

} // namespace rackpanel::test

#include "power_down_test.moc"
