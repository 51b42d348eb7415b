#include "core/automation/lost_runs.h"
#include "tests/core/automation/scheduled_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class LateRunsTest : public QObject
{
    Q_OBJECT

    /// Relays 1 and 2 of "a" are on, and "Down" is due at 08:30, up to six hours late.
    struct Rig : ScheduledRack
    {
        Rig()
        {
            files.write("presets/down.json",
                        presetText("Down", R"("a": {"relays": {"1": "off", "2": "off"}})"));
            files.write("presets/show.json",
                        presetText("Show", R"("v": {"routes": {"1": 5, "2": 5}})"));
            rack->presets().refresh();
            use({lateEntry({8, 30}, "Down")});
            switchOn({1, 2});
        }

        void use(const QList<ScheduleEntry> &entries)
        {
            setEntries(entries);
            runFor(1s);
        }

        void close()
        {
            scheduler.reset();
            stop();
        }

        void goTo(const char *time)
        {
            setWall(isoTime(QByteArray("2027-02-01T") + time + ":00+01:00"));
        }

        void returnAt(const char *time)
        {
            close();
            goTo(time);
            restart();
        }

        /// A call of rackctl with no holder.
        void callAt(const char *time, const Change &change)
        {
            close();
            goTo(time);
            start(false);
            ask({change});
            settle();
            stop();
            commands.clear();
        }
    };

    static ScheduleEntry lateEntry(TimeOfDay at, const QString &preset)
    {
        return {.at = at, .late = 6h, .recall = preset};
    }

private slots:
    void onTimeItRunsLikeAnyOther()
    {
        Rig rig;
        rig.runFor(8s);
        QCOMPARE(rig.commands.join(", "), "a 1=off, a 2=off");
        QCOMPARE(rig.last(), "2027-02-01 08:30: done");
        rig.switchOn({1});
        rig.returnAt("09:00");
        QCOMPARE(rig.outcome(), "");
    }

    void aMissedRunIsMadeOnce()
    {
        Rig rig;
        rig.returnAt("14:29");
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
        QCOMPARE(rig.last(), "2027-02-01 08:30: done, 5h 59m late");
        QCOMPARE(rig.alerts(), QStringList());
        rig.reports.clear();
        rig.returnAt("14:29");
        QCOMPARE(rig.runs(), 0);
    }

    void afterItsTimeItIsSkippedWithAnAlert()
    {
        Rig rig;
        rig.returnAt("14:31");
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.alerts().join(' '), "more than 6h late");
    }

    void itIsMadeAfterASleep()
    {
        Rig rig;
        rig.world.sleep(2h);
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
    }

    void itWaitsForItsDeviceAcrossHolders_data()
    {
        QTest::addColumn<bool>("isKilled");
        QTest::newRow("closed") << false;
        QTest::newRow("killed") << true;
    }

    void itWaitsForItsDeviceAcrossHolders()
    {
        QFETCH(const bool, isKilled);
        Rig rig;
        rig.card("a").setPlugged(false);
        rig.runFor(10min);
        VERIFY_HAS(rig.last(), "waiting");
        rig.disk.dropsWork = isKilled;
        rig.close();
        rig.disk.dropsWork = false;
        rig.restart();
        rig.runFor(10min);
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aDeviceThatNeverReturnsLeavesAnAlert()
    {
        Rig rig;
        rig.use({{.at = {8, 30}, .late = 5min, .recall = "Down"}});
        rig.card("a").setPlugged(false);
        rig.runFor(6min);
        VERIFY_HAS(rig.alerts().join(' '), "Down");
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "");
    }

    void aRelayGoesOffThoughAnEarlierRunWaitsForASwitcher()
    {
        Rig rig;
        rig.files.write(
            "presets/end.json",
            presetText("End", R"("a": {"relays": {"1": "off"}}, "v": {"routes": {"1": 2}})"));
        rig.use({lateEntry({8, 30}, "Show"), lateEntry({8, 30}, "End")});
        rig.switcher("v").setPlugged(false);
        rig.runFor(70s);
        QCOMPARE(rig.commands, QStringList{"a 1=off"});
        rig.switcher("v").setPlugged(true);
        rig.runFor(10s);
        QCOMPARE(rig.switcher("v").route(1), 2);
    }

    void aRunThatHadStartedIsNeverRepeated()
    {
        Rig rig;
        rig.addSequence("Slow", {"a 3 on", "1m", "a 4 on"});
        rig.use({lateEntry({8, 30}, "Slow")});
        rig.runFor(20s);
        rig.disk.dropsWork = true;
        rig.close();
        rig.disk.dropsWork = false;
        rig.returnAt("09:00");
        rig.runFor(5min);
        QCOMPARE(rig.commands, QStringList{"a 3=on"});
        VERIFY_HAS(rig.alerts().join(' '), "cut short");
    }

    void itDoesNotPowerUpInOrderToPowerDown_data()
    {
        QTest::addColumn<QString>("up");
        QTest::addColumn<bool>("downMayBeLate");
        QTest::newRow("preset") << "Up" << true;
        QTest::newRow("sequence") << "Steps" << true;
        QTest::newRow("the power-down is only missed") << "Steps" << false;
    }

    void itDoesNotPowerUpInOrderToPowerDown()
    {
        QFETCH(const QString, up);
        QFETCH(const bool, downMayBeLate);
        Rig rig;
        rig.ask({{"a", 1, SwitchRelay{false}}});
        rig.addSequence("Steps", {"a 1 on", "5s", "a 2 on"});
        ScheduleEntry down = lateEntry({10, 0}, "Down");
        down.late = downMayBeLate ? down.late : std::nullopt;
        rig.use({down, lateEntry({8, 30}, up)});
        rig.commands.clear();
        rig.returnAt("11:00");
        QCOMPARE(rig.outcome(), downMayBeLate ? "a 2=off" : "");
    }

    void aPowerUpThatIsReversedWaitsForNoSwitcher()
    {
        Rig rig;
        rig.files.write("presets/steps.json", sequenceText("Steps", {"a 1 on", "1s", "v 1 4"})
                                                  .replace(R"("wait": "1s")", R"("await": "v")"));
        rig.use({lateEntry({8, 30}, "Steps"), lateEntry({10, 0}, "Down")});
        rig.switcher("v").setPlugged(false);
        rig.returnAt("11:00");
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aRunThatIsAMinuteOverdueHasAnAlertUntilItIsMade()
    {
        Rig rig;
        rig.addSequence("Steps", {"v 1 4", "a 1 off"});
        rig.use({lateEntry({8, 30}, "Steps")});
        rig.switcher("v").setPlugged(false);
        rig.runFor(1min);
        QCOMPARE(rig.alerts(), QStringList());
        rig.runFor(10s);
        QCOMPARE(rig.alerts(), {"a relay 1 is still on. v output 1 was not routed. The 08:30 "
                                "\"Steps\" is overdue. v does not answer."});
        rig.switcher("v").setPlugged(true);
        QCOMPARE(rig.outcome(), "v 1=4, a 1=off");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aRunThatHasWaitedUsesItsPresentWaits()
    {
        Rig rig;
        rig.addSequence("Steps", {"a 1 off", "5s", "a 2 off"});
        rig.use({lateEntry({8, 30}, "Steps")});
        rig.card("a").setPlugged(false);
        rig.runFor(1min);
        rig.addSequence("Steps", {"a 1 off", "50s", "a 2 off"});
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=off");
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
    }

    void aRunOnTimeKeepsItsDistanceBehindALateOne()
    {
        Rig rig;
        rig.addSequence("Cool", {"a 1 off", "50s", "a 2 off"});
        rig.addSequence("Mains", {"a 3 off"});
        rig.use({lateEntry({8, 30}, "Cool"), {.at = {8, 40, 20}, .recall = "Mains"}});
        rig.switchOn({3});
        rig.returnAt("08:40");
        QCOMPARE(rig.outcome(), "a 1=off");
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off, a 3=off");
    }

    void missedEntriesThatSetOtherThingsAllAct()
    {
        Rig rig;
        rig.use({lateEntry({8, 30}, "Down"), lateEntry({9, 0}, "Show"), lateEntry({10, 0}, "Up")});
        rig.returnAt("11:00");
        QCOMPARE(rig.outcome(), "a 2=off, v 1=5, v 2=5");
        QCOMPARE(toText(rig.card("a").relaysOn()), "1");
    }

    void aLaterRunThatWasMissedDoesNotCancelAnOff()
    {
        Rig rig;
        rig.files.write("presets/bell.json",
                        presetText("Bell", R"("a": {"relays": {"2": {"timer": 5}}})"));
        rig.use({lateEntry({8, 30}, "Down"),
                 {.at = {9, 0}, .recall = "Off"},
                 {.at = {9, 30}, .recall = "Bell"}});
        rig.returnAt("11:00");
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
    }

    void aRunThatWaitsGivesWayToOneThatComesDue()
    {
        Rig rig;
        rig.ask({{"a", 1, SwitchRelay{false}}});
        rig.use({lateEntry({8, 30}, "Up"), {.at = {8, 35}, .recall = "Off"}});
        rig.commands.clear();
        rig.card("a").setPlugged(false);
        rig.runFor(10min);
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "");
    }

    void whatWasSetByHandSinceIsLeftAlone()
    {
        Rig rig;
        rig.callAt("09:00", {"a", 1, SwitchRelay{true}});
        rig.returnAt("10:00");
        QCOMPARE(rig.outcome(), "a 2=off");
        VERIFY_HAS(rig.alerts().join(' '),
                   "a relay 1 is still on. The 08:30 \"Down\" was not completed. That would have "
                   "undone what has been set by hand since.");
    }

    void aHandCountsInTheFirstMinuteToo()
    {
        Rig rig;
        rig.use({lateEntry({8, 30}, "Up")});
        rig.callAt("08:30", {"a", 1, SwitchRelay{false}});
        rig.restart();
        QCOMPARE(rig.outcome(), "");
    }

    void theSchedulesOwnStepsAreNoHandAfterAKill()
    {
        Rig rig;
        rig.addSequence("Slow", {"a 3 on", "1m", "a 4 on"});
        rig.addSequence("End", {"a 3 off"});
        rig.use({{.at = {8, 30}, .recall = "Slow"}, lateEntry({9, 0}, "End")});
        rig.runFor(20s);
        rig.disk.dropsWork = true;
        rig.close();
        rig.disk.dropsWork = false;
        rig.returnAt("10:00");
        QCOMPARE(rig.outcome(), "a 3=on, a 3=off");
    }

    void aSwitcherThatTheSchedulePowersUpIsNotSetByHand()
    {
        Rig rig;
        rig.addSequence("Mains", {"a 3 on"});
        rig.use({lateEntry({8, 30}, "Mains"), lateEntry({8, 40}, "Show")});
        rig.close();
        rig.switcher("v").setPlugged(false);
        rig.switcher("v").press(7, 1);
        rig.returnAt("09:00");
        rig.runFor(10s);
        rig.switcher("v").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 3=on, v 1=5, v 2=5");
    }

    void aSequenceLosesOnlyWhatALaterEntryReverses()
    {
        Rig rig;
        rig.ask({{"a", 1, SwitchRelay{false}}});
        rig.addSequence("Both", {"a 1 on", "5s", "a 3 on"});
        rig.addSequence("Third off", {"a 3 off"});
        rig.use(
            {lateEntry({8, 30}, "Up"), lateEntry({9, 0}, "Both"), lateEntry({9, 30}, "Third off")});
        rig.commands.clear();
        rig.returnAt("10:00");
        QCOMPARE(rig.outcome(), "a 1=on");
    }

    void anEntryThatWasAddedAfterItsTimeSupersedesNothing()
    {
        Rig rig;
        rig.card("a").setPlugged(false);
        rig.runFor(20min);
        rig.use({lateEntry({8, 30}, "Down"), {.at = {8, 40}, .recall = "Up"}});
        rig.returnAt("09:00");
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
    }

    void aRunThatIsLostToAnEditLeavesAnAlert()
    {
        const QList<QList<ScheduleEntry>> edits{
            {lateEntry({8, 15}, "Down")},
            {{.at = {8, 30}, .days = *parseWeekdays("mon-fri"), .late = 6h, .recall = "Down"}},
            {}};
        for (const QList<ScheduleEntry> &edited : edits) {
            for (const bool wasMissed : {true, false}) {
                const Scratch files;
                ManualClock clock;
                SimulatedDisk disk(clock);
                QDateTime now = isoTime("2027-02-01T08:20:00+01:00");
                const auto recordOf = [&](const QList<ScheduleEntry> &entries,
                                          const QDateTime &written) {
                    auto record = std::make_unique<ScheduleRecord>(files.path("rack.json"), disk,
                                                                   clock, [&now] { return now; });
                    record->advance(entries, written);
                    return record;
                };
                recordOf({lateEntry({8, 30}, "Down")}, now);
                const QDateTime editedAt = now.addSecs(wasMissed ? 3600 : 60);
                now = now.addSecs(7200);
                recordOf(edited, editedAt);
                QCOMPARE(std::ranges::count(recordOf(edited, editedAt)->lost(), editedCause(),
                                            &StoredSchedule::Lost::cause),
                         wasMissed ? 1 : 0);
            }
        }
    }

    void whatWasSetByHandBeforeIsNot()
    {
        Rig rig;
        rig.callAt("08:00", {"a", 1, SwitchRelay{false}});
        rig.callAt("08:10", {"a", 1, SwitchRelay{true}});
        rig.returnAt("10:00");
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
    }

    void aFrontPanelCountsAsAHand_data()
    {
        QTest::addColumn<bool>("hasHolder");
        QTest::newRow("with no holder") << false;
        QTest::newRow("while unplugged") << true;
    }

    void aFrontPanelCountsAsAHand()
    {
        QFETCH(const bool, hasHolder);
        Rig rig;
        rig.use({lateEntry({8, 30}, "Show")});
        rig.switcher("v").setPlugged(false);
        if (!hasHolder)
            rig.close();
        rig.runFor(10min);
        rig.switcher("v").press(7, 1);
        rig.switcher("v").setPlugged(true);
        if (!hasHolder)
            rig.restart();
        QCOMPARE(rig.outcome(), "v 2=5");
    }

    void aPowerCutIsNoHand()
    {
        Rig rig;
        rig.use({lateEntry({8, 30}, "Up")});
        rig.close();
        rig.card("a").cutPower();
        rig.returnAt("09:00");
        QCOMPARE(rig.outcome(), "a 1=on");
    }

    void aCommandThatFailedCancelsAnOnButNoOff()
    {
        for (const bool on : {true, false}) {
            Rig rig;
            rig.ask({{"a", 1, SwitchRelay{on}}});
            rig.use({lateEntry({8, 30}, on ? "Off" : "Up")});
            rig.commands.clear();
            rig.card("a").setPlugged(false);
            rig.runFor(5min);
            rig.ask({{"a", 1, SwitchRelay{on}}});
            rig.runFor(5min);
            rig.card("a").setPlugged(true);
            QCOMPARE(rig.outcome(), on ? "a 1=off" : "");
        }
    }

    void aSequenceThatWouldUndoAHandIsLeftOutWhole()
    {
        Rig rig;
        rig.addSequence("Steps", {"a 1 off", "5s", "a 2 off"});
        rig.use({lateEntry({8, 30}, "Steps")});
        rig.callAt("09:00", {"a", 1, SwitchRelay{true}});
        rig.returnAt("10:00");
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.alerts().join(' '), "a relay 1 and a relay 2 are still on.");
    }

    void theMainsStaysOnBehindAPowerDownThatAHandHasEnded()
    {
        for (const bool isHandLast : {true, false}) {
            Rig rig;
            rig.addSequence("Steps", {"a 1 off", "5s", "a 2 off"});
            rig.addSequence("Mains", {"a 3 off"});
            rig.use({lateEntry({8, 30}, "Steps"), lateEntry({8, 40}, "Mains")});
            rig.switchOn({3});
            rig.callAt(isHandLast ? "09:00" : "08:35", {"a", 1, SwitchRelay{true}});
            rig.returnAt("10:00");
            QCOMPARE(rig.outcome(), isHandLast ? "" : "a 3=off");
            QCOMPARE(rig.alerts().join(' ').contains("a relay 3 is still on."), isHandLast);
        }
    }

    void aPowerButtonIsNotPressedForAPowerUpThatIsOver_data()
    {
        QTest::addColumn<bool>("stopMayBeLate");
        QTest::addColumn<bool>("wasStartedByHand");
        QTest::newRow("the power-down is only missed") << false << false;
        QTest::newRow("both are caught up") << true << false;
        QTest::newRow("the projector is on") << true << true;
    }

    void aPowerButtonIsNotPressedForAPowerUpThatIsOver()
    {
        QFETCH(const bool, stopMayBeLate);
        QFETCH(const bool, wasStartedByHand);
        Rig rig;
        for (const auto &[name, amplifier] : {std::pair("Start", "on"), std::pair("Stop", "off")})
            rig.files.write(
                QString("presets/%1.json").arg(name),
                presetText(name, QByteArray(R"("a": {"relays": {"3": "@", "5": {"timer": 1}}})")
                                     .replace("@", amplifier)));
        ScheduleEntry stop = lateEntry({10, 0}, "Stop");
        stop.late = stopMayBeLate ? stop.late : std::nullopt;
        rig.use({lateEntry({8, 30}, "Start"), stop});
        if (wasStartedByHand)
            rig.callAt("09:00", {"a", 5, StartTimer{1s}});
        rig.close();
        rig.runFor(5s);
        rig.commands.clear();
        rig.returnAt("11:00");
        QCOMPARE(rig.outcome().count("a 5="), wasStartedByHand ? 1 : 0);
        QCOMPARE(toText(rig.card("a").relaysOn()), "1, 2");
        QCOMPARE(rig.alerts().join(' ').contains("neither has pulsed a relay 5"),
                 !wasStartedByHand);
    }

    void withNoHolderOneAlertTellsOfAllThatIsOverdue()
    {
        Rig rig;
        rig.use({lateEntry({8, 30}, "Down"), lateEntry({8, 40}, "Show")});
        rig.callAt("09:00", {"a", 1, SwitchRelay{false}});
        rig.start(false);
        reportUnkeptSchedule(*rig.rack, rig.dispatcher->schedule(), rig.rack.get(), [] {});
        rig.runFor(5s);
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts().constFirst(), "a relay 2 is still on. v output 1");
        VERIFY_HAS(rig.alerts().constFirst(), "The 08:30 \"Down\" and 1 more");
    }

    void whatPassedDuringAPauseIsNotCaughtUp()
    {
        Rig rig;
        rig.setPaused(true);
        rig.close();
        rig.goTo("09:00");
        rig.start(false);
        rig.setPaused(false);
        rig.restart();
        QCOMPARE(rig.outcome(), "");
    }

    void aPauseHidesNoRunThatWasMissedBeforeIt()
    {
        Rig rig;
        rig.close();
        rig.goTo("09:00");
        rig.start(false);
        rig.setPaused(true);
        rig.setPaused(false);
        rig.restart();
        QCOMPARE(rig.outcome(), "");
        QCOMPARE(rig.alerts(), {"a relay 1 and a relay 2 are still on. The 08:30 \"Down\" was not "
                                "completed. The schedule was paused after it was due."});
    }

    void aWaitingRunHeedsItsPreset_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("other relays") << presetText("Up", R"("a": {"relays": {"3": "on"}})") << "";
        QTest::newRow("another name") << presetText("Down") << "";
        QTest::newRow("a broken file") << QByteArray() << "a 4=on";
        QTest::newRow("only a comment")
            << "// Stage\n" + presetText("Up", R"("a": {"relays": {"4": "on"}})") << "a 4=on";
    }

    void aWaitingRunHeedsItsPreset()
    {
        QFETCH(const QByteArray, text);
        QFETCH(const QString, outcome);
        Rig rig;
        rig.files.write("presets/up.json", presetText("Up", R"("a": {"relays": {"4": "on"}})"));
        rig.rack->presets().refresh();
        rig.use({lateEntry({8, 30}, "Up")});
        rig.card("a").setPlugged(false);
        rig.runFor(1min);
        rig.files.write("presets/up.json", text);
        rig.rack->presets().refresh();
        rig.runFor(1s);
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), outcome);
        QCOMPARE(rig.alerts().join(' ').contains("was not completed"), outcome.isEmpty());
    }

    void aWaitingRunHeedsANewHoliday()
    {
        Rig rig;
        rig.use({{.at = {8, 30},
                  .onHolidays = ScheduleEntry::OnHolidays::Skip,
                  .late = 6h,
                  .recall = "Down"}});
        rig.card("a").setPlugged(false);
        rig.runFor(1min);
        VERIFY_OK(edit(rig.rack->document(), [](RackConfig &config) {
            config.holidays = {{.from = {2027, 2, 1}, .until = {2027, 2, 1}}};
            return Result<>();
        }));
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.alerts().join(' '), "The holidays were changed");
    }

    void aRunThatWaitsItsMinuteGivesWayToo()
    {
        Rig rig;
        rig.files.write("presets/up.json", presetText("Up", R"("a": {"relays": {"1": "on"}})"));
        rig.use({{.at = {8, 30}, .recall = "Up"}, {.at = {8, 30, 3}, .recall = "Down"}});
        rig.card("a").setPlugged(false);
        rig.runFor(20s);
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off");
    }

    void aFactoryResetCountsAsSwitchingOffByHand()
    {
        Rig rig;
        rig.use({lateEntry({8, 30}, "Up")});
        rig.callAt("09:00", {"a", 0, FactoryReset{}});
        rig.returnAt("10:00");
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.alerts().join(' '), "would have undone what has been set by hand");
    }

    void addingLateCatchesNothingUp()
    {
        Rig rig;
        rig.use({lateEntry({8, 0}, "Down")});
        rig.restart();
        rig.runFor(5s);
        QCOMPARE(rig.commands, QStringList());
    }
};

RACKPANEL_SUITE(LateRunsTest)

} // namespace rackpanel::test

#include "late_runs_test.moc"
