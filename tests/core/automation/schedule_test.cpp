#include "core/base/zone_rules.h"
#include "core/config/rack_file.h"
#include "core/storage/storage.h"
#include "tests/core/automation/scheduled_rack.h"
#include "tests/support/disk_faults.h"
#include "tests/support/remarks.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>
#include <QTimeZone>

namespace rackpanel::test {

class ScheduleTest : public QObject
{
    Q_OBJECT

    static QString utc(const QDateTime &time) { return time.toUTC().toString("MM-dd HH:mm"); }

    using Rig = ScheduledRack;

private slots:
    void summerTime_data()
    {
        QTest::addColumn<QByteArray>("zone");
        QTest::addColumn<QDate>("date");
        QTest::addColumn<QTime>("time");
        QTest::addColumn<QString>("moment");
        const auto row = [](const char *zone, QDate date, QTime time, const char *moment) {
            QTest::newRow(moment) << QByteArray(zone) << date << time << moment;
        };
        row("Europe/Berlin", {2027, 3, 28}, {2, 30}, "03-28 01:00");
        row("Europe/Berlin", {2027, 10, 31}, {2, 30}, "10-31 00:30");
        row("Europe/Berlin", {2027, 10, 31}, {3, 0}, "10-31 02:00");
        row("America/New_York", {2027, 3, 14}, {2, 15}, "03-14 07:00");
        row("America/New_York", {2027, 11, 7}, {1, 45}, "11-07 05:45");
        row("Australia/Lord_Howe", {2027, 10, 3}, {2, 15}, "10-02 15:30");
        row("Australia/Lord_Howe", {2027, 4, 4}, {1, 45}, "04-03 14:45");
    }

    void summerTime()
    {
        QFETCH(const QByteArray, zone);
        QFETCH(const QDate, date);
        QFETCH(const QTime, time);
        QTEST(utc(ZoneRules(QDateTime::fromSecsSinceEpoch(0, QTimeZone(zone)))
                      .momentOf(date, {time.hour(), time.minute()})),
              "moment");
    }

    void aYearWithRestartsAndClockSteps_data()
    {
        QTest::addColumn<QByteArray>("zone");
        for (const char *zone : {"Europe/Berlin", "America/New_York", "Australia/Lord_Howe"})
            QTest::newRow(zone) << QByteArray(zone);
    }

    void aYearWithRestartsAndClockSteps()
    {
        QFETCH(const QByteArray, zone);
        const Scratch files;
        const ScheduleRecord::Entries entries{
            {.at = {1, 45}, .recall = "repeated"},
            {.at = {2, 15}, .recall = "skipped"},
            {.at = {23, 45}, .days = {Qt::Saturday, Qt::Sunday}, .recall = "weekend"}};
        QRandomGenerator random(7);
        ManualClock clock;
        SimulatedDisk disk(clock);
        std::optional<ScheduleRecord> table;
        QMap<QString, QList<QDate>> runs;
        int shifted = 0;
        const QDateTime first(QDate(2027, 1, 1), QTime(0, 0, 20), QTimeZone(zone));
        // Every quarter of an hour, twenty seconds late.
        for (QDateTime now = first; now < first.addYears(1); now = now.addSecs(900)) {
            if (!table || random.bounded(40) == 0)
                table.emplace(files.path("rack.json"), disk, clock, [&now] { return now; });
            if (random.bounded(300) == 0 && now > first.addDays(1))
                now = now.addSecs(-900LL * random.bounded(96));
            for (const DueRun &due : table->advance(entries, now)) {
                if (!due.isOpen)
                    continue;
                table->finish(due, "done");
                table->save();
                runs[due.recall] << now.date();
                shifted += entries[due.recall == "repeated"  ? 0
                                   : due.recall == "skipped" ? 1
                                                             : 2]
                                       .at.toTime()
                                       .secsTo(now.time())
                                   == 20
                               ? 0
                               : 1;
            }
            QVERIFY(table->lost().isEmpty());
        }
        for (const ScheduleEntry &entry : entries) {
            QList<QDate> dates;
            for (QDate date = first.date(); date.year() == 2027; date = date.addDays(1)) {
                if (entry.days.empty() || date.dayOfWeek() >= Qt::Saturday)
                    dates << date;
            }
            QCOMPARE(runs[entry.recall], dates);
        }
        QCOMPARE(shifted, 1);
    }

    void itRunsOnceOnTime()
    {
        Rig rig;
        rig.runFor(7900ms);
        QCOMPARE(rig.commands, QStringList());
        rig.runFor(200ms);
        QCOMPARE(rig.commands, QStringList{"a 1=on"});
        rig.restart();
        rig.setWall(isoTime("2027-02-01T08:29:00+01:00"));
        QCOMPARE(rig.runs(), 1);
        QCOMPARE(rig.last(), "2027-02-01 08:30: done");
    }

    void aNewHolderMakesARunThatIsStillInTime()
    {
        Rig rig;
        rig.setWall(isoTime("2027-02-01T08:30:30+01:00"));
        rig.restart();
        QCOMPARE(rig.runs(), 1);
        QCOMPARE(rig.commands, QStringList{"a 1=on"});
    }

    void aLateRunIsSkippedAndLogged()
    {
        for (const bool sleeps : {true, false}) {
            Rig rig;
            if (sleeps)
                rig.world.sleep(70s);
            else
                rig.setWall(isoTime("2027-02-09T08:31:01+01:00"));
            QCOMPARE(rig.runs(), 0);
            VERIFY_HAS(rig.last(), "skipped");
            QCOMPARE(std::ranges::count_if(rig.rack->activity().entries(),
                                           [](const Activity &each) {
                                               return each.text.contains("was not completed");
                                           }),
                     1);
        }
    }

    void anEditNeverRunsWhatHasPassed()
    {
        Rig rig;
        rig.setEntries({{.at = {8, 29, 45}, .recall = "Up"}});
        rig.runFor(1s);
        rig.restart();
        QCOMPARE(rig.runs(), 0);
    }

    void aSkipOutlastsARenameAndARestart()
    {
        Rig rig;
        VERIFY_OK(rig.putOff("08:30", 0min));
        rig.files.write("presets/up.json", presetText("New", R"("a": {"relays": {"1": "on"}})"));
        rig.setEntries({{.at = {8, 30}, .recall = "New"}});
        rig.restart();
        QCOMPARE(rig.runs(), 0);
        rig.setWall(isoTime("2027-02-02T08:29:50+01:00"));
        QCOMPARE(rig.runs(), 1);
    }

    void aPostponedRunKeepsItsPlaceAndOutlastsARestart()
    {
        Rig rig;
        rig.addSequence("Mains", {"a 2 on"});
        rig.addSequence("Bell", {"a 3 on"});
        rig.setEntries({{.at = {8, 30}, .recall = "Up"},
                        {.at = {8, 32}, .recall = "Mains"},
                        {.at = {8, 38}, .recall = "Bell"}});
        VERIFY_OK(rig.putOff("08:30", 5min));
        QCOMPARE(rig.next(), "2027-02-01T08:35:00+01:00");
        rig.restart();
        rig.runFor(5min);
        QCOMPARE(rig.commands, QStringList());
        QCOMPARE(rig.outcome(), "a 1=on");
        rig.runFor(2min);
        QCOMPARE(rig.commands.join(", "), "a 1=on, a 2=on");
        rig.runFor(1min);
        QCOMPARE(rig.commands.join(", "), "a 1=on, a 2=on, a 3=on");
        QCOMPARE(rig.next(), "2027-02-02T08:30:00+01:00");
        QCOMPARE(rig.alerts(), QStringList());
        VERIFY_HAS(rig.putOff("08:35", 5min).error().text, "no longer to come");
    }

    void aPauseOutlastsARestartAndIsNotCaughtUp()
    {
        Rig rig;
        rig.setPaused(true);
        rig.restart();
        rig.runFor(20s);
        rig.setPaused(false);
        QCOMPARE(rig.runs(), 0);
        QCOMPARE(rig.alerts(), QStringList());
        VERIFY_HAS(rig.last(), "paused");
    }

    void aRecordThatCannotBeReadPausesTheSchedule()
    {
        Rig rig;
        rig.scheduler.reset();
        rig.stop();
        VERIFY_OK(writeFile(ScheduleStore::pathBeside(rig.files.path("rack.json")), "{"));
        rig.restart();
        QCOMPARE(rig.runs(), 0);
        VERIFY_HAS(rig.alerts().join(' '), "The schedule is paused, since");
    }

    void theEndOfADayBelongsToThatDay()
    {
        Rig rig;
        rig.setEntries({{.at = {24, 0}, .days = {Qt::Monday}, .recall = "Up"}});
        rig.runFor(1s);
        QCOMPARE(rig.next(), "2027-02-02T00:00:00+01:00");
        rig.setWall(isoTime("2027-02-01T23:59:50+01:00"));
        QCOMPARE(rig.runs(), 1);
    }

    void termsAndHolidaysDecideTheDays()
    {
        using enum ScheduleEntry::OnHolidays;
        Rig rig;
        VERIFY_OK(edit(rig.rack->document(), [](RackConfig &config) {
            config.holidays = {{{2027, 2, 1}, {2027, 2, 3}}, {{2027, 5, 1}, {2027, 5, 1}}};
            return Result<>();
        }));
        const auto firstDay = [&rig](ScheduleEntry entry) {
            entry.at = {9, 0};
            entry.recall = "Up";
            rig.setEntries({entry});
            return rig.next().left(10);
        };
        QCOMPARE(firstDay({.onHolidays = Run}), "2027-02-01");
        QCOMPARE(firstDay({.onHolidays = Skip}), "2027-02-04");
        QCOMPARE(firstDay({.days = {Qt::Saturday}, .onHolidays = Only}), "2027-05-01");
        QCOMPARE(firstDay({.days = {Qt::Sunday}, .onHolidays = Only}), "");
        QCOMPARE(firstDay({.from = {2027, 9, 1}}), "2027-09-01");
        QCOMPARE(firstDay({.until = {2027, 2, 1}}), "2027-02-01");
        QCOMPARE(firstDay({.until = {2027, 1, 31}}), "");
        QCOMPARE(firstDay({.until = {2027, 2, 3}, .onHolidays = Skip}), "");

        rig.setEntries({{.at = {8, 30}, .onHolidays = Skip, .recall = "Up"}});
        QCOMPARE(rig.runs(), 0);
        QCOMPARE(rig.alerts(), QStringList());
    }

    void anEntryThatIsNotUnderstoodRaisesAnAlertAndNeverRuns()
    {
        Rig rig;
        rig.files.write(
            "rack.json",
            rig.files.read("rack.json").replace(R"("at")", R"("except": "exam weeks", "at")"));
        VERIFY_OK(resultOfCall([&](const auto &done) { rig.rack->document().refresh(done); }));
        VERIFY_HAS(rig.alerts().join(' '), R"(the key "except" means nothing here)");
        QCOMPARE(rig.next(), "");
        QCOMPARE(rig.runs(), 0);
        VERIFY_HAS(rig.last(), "not understood");
    }

    void theRecordOfTheLastReleaseStillCounts()
    {
        Rig rig;
        rig.scheduler.reset();
        rig.stop();
        const QString rack = rig.files.path("rack.json");
        const QString old = ScheduleStore::pathInDataFolder(rack);
        QFile::remove(ScheduleStore::pathBeside(rack));
        QFile::remove(old + ".new");
        makeFolder(QFileInfo(old).path());
        VERIFY_OK(writeFile(old,
                            R"({"entries":{"08:30|daily|on|up":{"last":"2027-02-01 08:30: done",)"
                            R"("seen_until":1801466000000,"spent":[2461438]}},"paused":true})"));
        rig.restart();
        QVERIFY(rig.dispatcher->schedule().isPaused());

        // It now lies beside the rack, and the old copy does not undo what happens next.
        QVERIFY(QFile::exists(ScheduleStore::pathBeside(rack)));
        rig.setPaused(false);
        rig.restart();
        QVERIFY(!rig.dispatcher->schedule().isPaused());
        QCOMPARE(rig.runs(), 0);
        QCOMPARE(rig.next(), "2027-02-02T08:30:00+01:00");
    }

    void aRackInAReadOnlyFolderStillHasARecord()
    {
        SKIP_ON_WINDOWS("a read-only folder");
        Rig rig;
        const DiskFault fault = readOnlyFolder(rig.files.path());
        if (QFileInfo(rig.files.path()).isWritable())
            QSKIP("The system tells root that every folder is writable.");
        rig.restart();
        QCOMPARE(rig.runs(), 1);
        rig.setWall(isoTime("2027-02-01T08:29:00+01:00"));
        rig.restart();
        QCOMPARE(rig.runs(), 1);
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts()[0], "clock has been set back");
    }

    void aMissingPresetIsReportedAhead()
    {
        Rig rig;
        rig.setEntries({{.at = {9, 0}, .recall = "Gone"}});
        rig.runFor(1s);
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts()[0], "The 09:00 \"Gone\" will not run. There is no preset");
        rig.restart();
        rig.runFor(1s);
        QCOMPARE(rig.alerts().size(), 1);
        rig.addSequence("Gone", {"a 1 on"});
        rig.runFor(1s);
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aBadEntryIsRefusedWithItsLine()
    {
        for (const auto &[keys, cause] : std::initializer_list<std::pair<QByteArray, QString>>{
                 {R"("at": "24:01")", "not a time of day"},
                 {R"("at": 8.5)", "not a time of day"},
                 {R"("at": "8:30", "days": [1])", "not a day"},
                 {R"("at": "8:30", "date": "03/04/2027")", "3 April 2027 or 4 March 2027"},
                 {R"("at": "8:30", "days": [])", "names no day"},
                 {R"("at": "8:30", "dayz": ["mon"])", "dayz"},
                 {R"("at": "8:30", "date": "2027-02-30")", "not a date"},
                 {R"("at": "8:30", "date": "2027-02-03", "days": ["mon"])", "never both"}}) {
            const QString error =
                remarksOnFile(rackText({}, "\"schedule\": [\n{\"recall\": \"A\", " + keys + "}]"));
            VERIFY_HAS(error, "does not run");
            VERIFY_HAS(error, cause);
            VERIFY_HAS(error, "line 2");
        }
        const Result<RackConfig> noted =
            parseRack(rackText({}, R"("schedule": "see the wall")"), "r");
        QCOMPARE(remarks(noted), "");
        VERIFY_HAS(toBytes(*noted), "see the wall");
    }
};

RACKPANEL_SUITE(ScheduleTest)

} // namespace rackpanel::test

#include "schedule_test.moc"
