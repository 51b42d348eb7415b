#include "tests/core/automation/scheduled_rack.h"
#include "tests/support/disk_faults.h"
#include "tests/support/suite.h"

#include <QTimeZone>

namespace rackpanel::test {

/// A run that is due is made, or leaves an alert.
class ScheduledRunTest : public QObject
{
    Q_OBJECT

private slots:
    void aSlowDiskDoesNotDelayAnOff()
    {
        ScheduledRack rig("Off");
        rig.switchOn({1});
        rig.disk.syncTime = 3500ms;
        rig.runFor(8300ms);
        QCOMPARE(rig.commands, {"a 1=off"});
        QCOMPARE(rig.runs(), 1);
        QCOMPARE(rig.last(), "2027-02-01 08:30: done");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void anOnWaitsUntilItIsRecorded()
    {
        ScheduledRack rig;
        rig.disk.syncTime = 3500ms;
        rig.runFor(11s);
        QCOMPARE(rig.commands, QStringList());
        rig.runFor(1s);
        QCOMPARE(rig.commands, {"a 1=on"});
    }

    void anOffThatComesMeanwhileCancelsTheWaitingOn()
    {
        ScheduledRack rig;
        rig.disk.syncTime = 3500ms;
        rig.runFor(9s);
        rig.ask({{"a", 1, SwitchRelay{false}}});
        QCOMPARE(rig.outcome(), "");
    }

    void aFullDiskStopsOnlyWhatSwitchesOn()
    {
        SKIP_ON_WINDOWS("a full disk");
        ScheduledRack off("Off");
        off.switchOn({1});
        off.disk.isFull = true;
        QCOMPARE(off.outcome(), "a 1=off");
        QCOMPARE(off.runs(), 1);
        QCOMPARE(off.alerts(), QStringList());

        ScheduledRack on;
        on.disk.isFull = true;
        QCOMPARE(on.runs(), 0);
        VERIFY_HAS(on.alerts().join('|'), "could not be recorded");
    }

    void aSaveThatFailsOnceCancelsNothing()
    {
        SKIP_ON_WINDOWS("a full disk");
        ScheduledRack rig;
        rig.disk.isFull = true;
        rig.runFor(20s);
        rig.disk.isFull = false;
        QCOMPARE(rig.outcome(), "a 1=on");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void anOnThatATimerWillEndIsNotDone()
    {
        ScheduledRack rig;
        rig.ask({{"a", 1, StartTimer{10min}}});
        rig.outcome();
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts()[0], "a relay 1 will go off by itself.");
        VERIFY_HAS(rig.last(), "not completed");
    }

    void aSequenceThatFailsLeavesOneAlertAndOneThatIsStoppedNone()
    {
        for (const bool fails : {true, false}) {
            ScheduledRack rig("Down");
            rig.addSequence("Down", {"?b 1 off", "5s", "a 1 off", "a 2 off"});
            rig.switchOn({1, 2});
            VERIFY_OK(setLocked(*rig.rack, "a", {1}, fails));
            rig.runFor(10s);
            if (!fails)
                VERIFY_OK(rig.rack->sequencer().stopNamed({}, rig.rack->presets().index(), "test"));
            QCOMPARE(rig.outcome(), "");
            QCOMPARE(rig.alerts().join('|'),
                     fails ? "a relay 1 and a relay 2 are still on. The 08:30 \"Down\" was not "
                             "completed. a relay 1 is locked."
                           : "");
        }
    }

    void aScanWritesNothingToTheDisk()
    {
        ScheduledRack rig("Scan");
        rig.addSequence("Scan", {"v 1 2", "1s", "v 1 3", "1s"}, true);
        rig.runFor(10s);
        rig.disk.syncTime = 1h;
        rig.runFor(30s);
        QVERIFY(rig.commands.size() > 20);
        QVERIFY(!rig.disk.isWriting());
    }

    void aTypoInTheRackFileStopsNoRun()
    {
        ScheduledRack rig("Off");
        rig.switchOn({1});
        rig.files.write("rack.json", "{");
        rig.rack->document().refresh();
        QCOMPARE(rig.outcome(), "a 1=off");
    }

    void anIdenticalCopyOfThePresetStopsNoRun()
    {
        ScheduledRack rig;
        rig.files.write("presets/up (copy).json", rig.files.read("presets/up.json"));
        rig.rack->presets().refresh();
        QCOMPARE(rig.outcome(), "a 1=on");
    }

    void itWaitsForItsDeviceWithinTheMinute_data()
    {
        QTest::addColumn<int>("unpluggedAt");
        QTest::addColumn<int>("seconds");
        QTest::newRow("not noticed yet") << 7900 << 2;
        QTest::newRow("offline") << 0 << 50;
    }

    void itWaitsForItsDeviceWithinTheMinute()
    {
        QFETCH(const int, unpluggedAt);
        QFETCH(const int, seconds);
        ScheduledRack rig;
        rig.runFor(1ms * unpluggedAt);
        rig.card("a").setPlugged(false);
        rig.runFor(1s * seconds);
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=on");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aDeviceThatReturnsLaterGetsNothing()
    {
        ScheduledRack rig("Off");
        rig.switchOn({1});
        rig.path("a").loses = [](const QByteArray &) { return true; };
        rig.runFor(70s);
        rig.path("a").loses = {};
        QCOMPARE(rig.outcome(), "");
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts()[0], "a relay 1 may still be on.");
    }

    void aMissingSwitcherDoesNotDelayTheOffs()
    {
        ScheduledRack rig("Close");
        rig.files.write(
            "presets/close.json",
            presetText("Close", R"("a": {"relays": {"1": "off"}}, "v": {"routes": {"1": 5}})"));
        rig.rack->presets().refresh();
        rig.switchOn({1});
        rig.switcher("v").setPlugged(false);
        rig.runFor(9s);
        QCOMPARE(rig.commands, {"a 1=off"});
        rig.switcher("v").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=off, v 1=5");
    }

    void entriesThatAreDueTogetherRunInTurn_data()
    {
        QTest::addColumn<QDateTime>("start");
        QTest::addColumn<QTime>("first");
        QTest::addColumn<QTime>("second");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("in file order") << isoTime("2027-02-01T08:29:58+01:00") << QTime(8, 30)
                                       << QTime(8, 30) << "a 2=on, v 1=2, a 3=on, v 1=5";
        QTest::newRow("by time, after the gap")
            << isoTime("2027-03-28T01:59:58+01:00").toTimeZone(QTimeZone("Europe/Berlin"))
            << QTime(2, 45) << QTime(2, 15) << "v 1=5, a 2=on, v 1=2, a 3=on";
    }

    void entriesThatAreDueTogetherRunInTurn()
    {
        QFETCH(const QDateTime, start);
        QFETCH(const QTime, first);
        QFETCH(const QTime, second);
        ScheduledRack rig;
        rig.files.write("presets/show.json", presetText("Show", R"("v": {"routes": {"1": 5}})"));
        rig.addSequence("Power", {"a 2 on", "5s", "v 1 2", "a 3 on"});
        rig.setEntries({});
        rig.runFor(10ms);
        rig.setWall(start);
        rig.setEntries({{.at = {first.hour(), first.minute()}, .recall = "Power"},
                        {.at = {second.hour(), second.minute()}, .recall = "Show"}});
        QTEST(rig.outcome(), "outcome");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aRunThatACrashCutShortLeavesOneAlert()
    {
        ScheduledRack rig("Down");
        rig.addSequence("Down", {"a 1 off", "5s", "a 2 off"});
        rig.switchOn({1, 2});
        rig.runFor(10s);
        rig.disk.dropsWork = true;
        rig.scheduler.reset();
        rig.kill();
        for (int start = 1; start <= 2; ++start) {
            rig.restart();
            QCOMPARE(rig.outcome(), "a 1=off");
            QCOMPARE(rig.alerts().size(), 1);
            VERIFY_HAS(rig.alerts()[0], "cut short");
            VERIFY_HAS(rig.alerts()[0], "a relay 2 is still on.");
            QCOMPARE(rig.last(), "2027-02-01 08:30: cut short, as its holder ended");
        }
    }

    void aSkippedRunLeavesAnAlertAndRepeatsMerge()
    {
        ScheduledRack rig("Off");
        rig.switchOn({1});
        for (const char *day : {"2027-02-01T09:00:00+01:00", "2027-02-02T09:00:00+01:00"}) {
            rig.setWall(isoTime(day));
            rig.runFor(2s);
        }
        QCOMPARE(rig.alerts(), {"a relay 1 is still on. The 08:30 \"Off\" was not completed. It "
                                "was more than 1m late when "
                                "Rackpanel could make it. (2 times)"});
    }
};

RACKPANEL_SUITE(ScheduledRunTest)

} // namespace rackpanel::test

#include "scheduled_run_test.moc"
