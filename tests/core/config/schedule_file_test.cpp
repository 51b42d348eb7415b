#include "core/config/rack_config.h"
#include "core/config/rack_file.h"
#include "core/storage/storage.h"
#include "tests/support/remarks.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class ScheduleFileTest : public QObject
{
    Q_OBJECT

    static Result<RackConfig> withEntry(const QByteArray &keys, const QByteArray &more = {})
    {
        return parseRack(
            rackText({}, more + R"("schedule": [{"at": "7pm", "recall": "A", )" + keys + "}]"),
            "r");
    }

    static QString summary(const ScheduleEntry &entry)
    {
        if (!entry.unclear.isEmpty())
            return "unclear";
        return (QStringList{entry.enabled ? entry.daysText() : "disabled"} + entry.conditions())
            .join("; ");
    }

private slots:
    void theFixtureOpensAndSurvivesASave()
    {
        const Result<RackConfig> read = parseRack(*readFile(FIXTURES_DIR "/v3/rack.json"), "r");
        VERIFY_OK(read);
        VERIFY_HAS(toBytes(*read), "Labour Day");
        for (const RackConfig &rack : {*read, *parseRack(toBytes(*read), "r")}) {
            QCOMPARE(remarks(rack), "");
            QCOMPARE(rack.holidays,
                     (QList<Holiday>{{{2027, 5, 1}, {2027, 5, 1}},
                                     {{2027, 12, 23}, {2028, 1, 3}, "Winter break"}}));
            QCOMPARE(summary(rack.schedule[0]),
                     "mon, tue, wed, thu, fri; from 2027-09-01; until 2028-06-30; not on holidays");
            QCOMPARE(rack.schedule[1].at.toText() + ' ' + summary(rack.schedule[1]),
                     "24:00 daily; up to 6h late");
        }
    }

    void eachKeyMeansWhatWasTypedOrStopsTheEntry_data()
    {
        QTest::addColumn<QByteArray>("keys");
        QTest::addColumn<QString>("meaning");
        const auto row = [](const char *keys, const char *meaning) {
            QTest::newRow(keys) << QByteArray(keys) << meaning;
        };
        row(R"("weekdays": ["sun"])", "sun");
        row(R"("daysOfWeek": "Sat-Sun")", "sat, sun");
        row(R"("weekdays": true)", "mon, tue, wed, thu, fri");
        row(R"("disabled": true)", "disabled");
        row(R"("active": "no")", "disabled");
        row(R"("disabled": false)", "daily");
        row(R"("on": "14/03/2027")", "2027-03-14");
        row(R"("on": "friday")", "fri");
        row(R"("start_date": "1 Sep 2027", "end": "2028-06-30")",
            "daily; from 2027-09-01; until 2028-06-30");
        row(R"("skip_holidays": true)", "daily; not on holidays");
        row(R"("on_holidays": "Only")", "daily; only on holidays");
        row(R"("late": "1h30")", "daily; up to 1h 30m late");

        row(R"("on_holidays": "Do not run")", "daily; not on holidays");

        for (const char *keys :
             {R"("on_holidays": "skip these")", R"("to": "June 2027")", R"("through": "30 Nov")",
              R"("excluding": ["Dec 25"])", R"("skipweekends": true)", R"("status": "disabled")",
              R"("cancelled": true)", R"("run": "never")", R"("zone": "America/New_York")",
              R"("aktiv": false)", R"("school_term": "autumn")"})
            row(keys, "unclear");
        row(R"("except": ["sun"])", "unclear");
        row(R"("weekdays": [0])", "unclear");
        row(R"("weekdays": ["sun"], "days": ["mon"])", "unclear");
        row(R"("disabled": true, "enabled": true)", "unclear");
        row(R"("tage": ["sun"])", "unclear");
        row(R"("cron": "0 19 * * 1")", "unclear");
        row(R"("timezone": "UTC")", "unclear");
        row(R"("event_date": "2027-03-14")", "unclear");
        row(R"("service_days": "sun")", "unclear");
        row(R"("end_by": "2026-01-01")", "unclear");
        row(R"("on": "03/04/2027")", "unclear");
        row(R"("until": "03/04/2027")", "unclear");
        row(R"("until": "end of term")", "unclear");
        row(R"("untill": "2027-03-14")", "unclear");
        row(R"("on_holidays": "skpi")", "unclear");
        row(R"("from": "2027-03-14", "until": "2027-03-13")", "unclear");

        row(R"("note": "only on Sundays until 2027-03-14")", "daily");
        row(R"("room": "Hall", "added": "2026-01-05", "_off": true, "date_added": 2026)", "daily");
        row(R"("from": "Jo", "on_holidays": "ask the office")", "daily");
        row(R"("on_call": "Bob", "last_serviced": "2026-01-01")", "daily");
        row(R"("event": "Sunday", "status": "agreed")", "daily");
        row(R"("approved_by": "Jo", "event_name": "Sunday")", "daily");
    }

    void eachKeyMeansWhatWasTypedOrStopsTheEntry()
    {
        QFETCH(const QByteArray, keys);
        QFETCH(const QString, meaning);
        const Result<RackConfig> rack = withEntry(keys);
        VERIFY_OK(rack);
        QCOMPARE(summary(rack->schedule[0]), meaning);
        QVERIFY(meaning != "unclear" || remarks(rack).contains("does not run"));

        const Result<RackConfig> saved = parseRack(toBytes(*rack), "r");
        VERIFY_OK(saved);
        QCOMPARE(summary(saved->schedule[0]), meaning);
    }

    void aNoteMakesRoomForTheRealThing()
    {
        RackConfig rack = *withEntry(R"("from": "Jo")", R"("holidays": "see the wall", )");
        VERIFY_HAS(toBytes(rack), R"("holidays": "see the wall")");
        rack.schedule[0].from = {2027, 3, 14};
        rack.holidays = {{{2027, 5, 1}, {2027, 5, 1}}};
        VERIFY_HAS(toBytes(rack), R"("note": {"from": "Jo"})");
        VERIFY_HAS(toBytes(rack), R"("note": {"holidays": "see the wall"})");
        QCOMPARE(summary(parseRack(toBytes(rack), "r")->schedule[0]), "daily; from 2027-03-14");
    }

    void aHolidayThatIsNotUnderstoodStopsOnlyWhatDependsOnIt()
    {
        for (const char *holidays :
             {R"("holidays": ["2027-05-01", "25 Dec"], )", R"("holidays": ["03/04/2027"], )",
              R"("holidays": [{"from": "2027-05-01"}], )", R"("holiday": ["2027-05-01"], )",
              R"("holidays": [{"date": "2027-05-01", "yearly": true}], )"}) {
            const RackConfig rack = *withEntry(R"("on_holidays": "skip")", holidays);
            QCOMPARE(summary(rack.schedule[0]), "unclear");
            QCOMPARE(summary(parseRack(toBytes(rack), "r")->schedule[0]), "unclear");
            QCOMPARE(summary(withEntry(R"("days": "sun")", holidays)->schedule[0]), "sun");
        }
    }

    void holidaysInOtherForms()
    {
        for (const char *holidays :
             {R"("holidays": "23 Dec 2027 to 3 Jan 2028", )",
              R"("holidays": ["2027-12-23..2028-01-03"], )",
              R"("holidays": {"start": "23/12/2027", "to": "2028-01-03"}, )"}) {
            const RackConfig rack = *withEntry(R"("days": "sun")", holidays);
            QCOMPARE(rack.holidays, (QList<Holiday>{{{2027, 12, 23}, {2028, 1, 3}}}));
            QCOMPARE(parseRack(toBytes(rack), "r")->holidays, rack.holidays);
        }
    }

    void addressesMeanWhatWasTyped()
    {
        const auto portOf = [](const QByteArray &typed) {
            return parseRack(
                       rackText(QByteArray(R"({"devices": [], "port": "@"})").replace('@', typed)),
                       "r")
                ->links[0]
                .port;
        };
        QCOMPARE(portOf("rack2:4001"), "tcp://rack2:4001");
        QCOMPARE(portOf("[fd00::1]:4001"), "tcp://[fd00::1]:4001");
        QCOMPARE(portOf("192.168.001.010:5000"), "tcp://192.168.1.10:5000");
        QCOMPARE(portOf("tcp://010.000.000.039:5000"), "tcp://10.0.0.39:5000");
        QCOMPARE(portOf("/dev/serial/by-path/usb-0:1"), "/dev/serial/by-path/usb-0:1");
        QCOMPARE(Endpoint::parse("192.168.001.010", 80)->address.toString(), "192.168.1.10");
        QCOMPARE(BrokerLogin{"mqtt://192.168.001.010"}.address()->host, "192.168.1.10");
        QVERIFY(
            HubAccess::from({.allow = {"192.168.001.010"}})->allows(QHostAddress("192.168.1.10")));
    }
};

RACKPANEL_SUITE(ScheduleFileTest)

} // namespace rackpanel::test

#include "schedule_file_test.moc"
