#include "tests/cli/venue.h"
#include "tests/support/http_client.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QJsonDocument>
#include <QScopeGuard>

namespace rackpanel::test {

class CalendarTest : public QObject
{
    Q_OBJECT

    static QJsonDocument listed(const QString &line)
    {
        return QJsonDocument::fromJson(rackctl(line + " --json").out.toUtf8());
    }

    static QByteArray rackWithEntry()
    {
        return rackText({},
                        R"("schedule": [{"at": "7pm", "date": "14 March 2036", "recall": "A"}])");
    }

private slots:
    void localTimeIsWhatTheCLibrarySays_data()
    {
        QTest::addColumn<QByteArray>("zone");
        QTest::addColumn<QString>("offset");
        QTest::newRow("west is positive") << QByteArray("UTC+3") << "-03:00";
        QTest::newRow("a rule") << QByteArray("ABC-5:30") << "+05:30";
        QTest::newRow("a file") << QByteArray(":/usr/share/zoneinfo/Asia/Tokyo") << "+09:00";
    }

    void localTimeIsWhatTheCLibrarySays()
    {
        QFETCH(const QByteArray, zone);
        QFETCH(const QString, offset);
        const Scratch files;
        const QString line = "schedule --rack " + files.write("rack.json", rackWithEntry());
        const auto restore = qScopeGuard([] { qunsetenv("TZ"); });
        qputenv("TZ", zone);
        QCOMPARE(listed(line)["schedule"][0]["next"].toString(), "2036-03-14T19:00:00" + offset);
        VERIFY_HAS(listed(line)["now"].toString(), offset);
        VERIFY_HAS(rackctl(line).out, "UTC" + offset + ").");
    }

    void aPauseGoesWithTheFolderWhoeverHoldsIt()
    {
        const Scratch files;
        QCOMPARE(rackctl("schedule pause --rack " + files.write("old/rack.json", rackWithEntry()))
                     .status,
                 0);
        QVERIFY(QDir().rename(files.path("old"), files.path("new")));
        const auto restore =
            qScopeGuard([home = qEnvironmentVariable("HOME")] { useAsHome(home); });
        useAsHome(files.path());
        QVERIFY(listed("schedule --rack " + files.path("new/rack.json"))["paused"].toBool());
    }

    void onlyAHolderWritesTheRecord()
    {
        const Scratch files;
        const QString rack = files.write(
            "rack.json",
            rackText({}, R"("schedule": [{"at": "7pm", "late": "1h", "recall": "A"}])"));
        QCOMPARE(rackctl("presets --rack " + rack).status, 0);
        QVERIFY(!QFile::exists(rack + ".schedule"));
        QCOMPARE(rackctl("schedule --rack " + rack).status, 0);
        QVERIFY(QFile::exists(rack + ".schedule"));
    }

    void aHolderMakesAMissedRunOnce()
    {
        Venue venue;
        venue.files.write("presets/s.json", presetText("S", R"("power": {"relays": {"3": "on"}})"));
        const QByteArray due = QTime::currentTime().addSecs(-600).toString("HH:mm").toUtf8();
        venue.edit(R"("links")", R"("schedule": [{"recall": "S", "late": "1h", "at": ")" + due
                                     + R"("}], "links")");
        // A holder last saw the entry half an hour ago.
        venue.files.write("rack.json.schedule",
                          R"({"paused": false, "entries": {")" + due
                              + R"(|daily|on|s|||run|3600": {"seen_until": )"
                              + QByteArray::number(QDateTime::currentMSecsSinceEpoch() - 1'800'000)
                              + "}}}");
        // A check holds the rack too, but nothing may switch before its yes.
        const auto check = venue.start("check --device hall");
        QVERIFY(check->prints("Go ahead?"));
        QCOMPARE(venue.run("status").status, 0);
        VERIFY_HAS(venue.run("alerts").out, "No program keeps the schedule");
        QCOMPARE(check->finish().status, 1);
        QCOMPARE(venue.commands(), 0);
        venue.hold();
        QVERIFY(waitUntil([&venue] { return venue.run("schedule").out.contains("done, 1"); }));
        QCOMPARE(venue.relaysOn(), "3");
        QCOMPARE(venue.run("relay off 3").status, 0);
        venue.holder.reset();
        venue.hold();
        VERIFY_HAS(venue.run("schedule").out, "done, 1");
        QCOMPARE(venue.commands(), 2);
    }

    void aPortIsUnderstoodOrExplained()
    {
        VERIFY_HAS(rackctl("status --model VS-808 --port COM3").err, "a name that Windows gives");
        VERIFY_HAS(rackctl("status --model VS-808 --port 127.0.0.1").err, "as in 127.0.0.1:4001");
        const QString address = "127.0.0.1:" + QString::number(freePort());
        Program unit({"simulate", "VS-808", "--listen", address.section(':', 1)}, {});
        QVERIFY(unit.prints(address.toUtf8()));
        QCOMPARE(rackctl("route 2 1 --model VS-808 --port " + address).status, 0);
    }
};

RACKPANEL_SUITE(CalendarTest)

} // namespace rackpanel::test

#include "calendar_unix_test.moc"
