#include "tests/cli/mqtt_venue.h"
#include "tests/cli/web_venue.h"
#include "tests/support/preloaded_disk.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

namespace rackpanel::test {

/// An off gets through whatever else the program is doing, or an alert says why not.
class UnattendedTest : public QObject
{
    Q_OBJECT

    /// A power-down that meets a lock, and leaves relay 2 on.
    static void failPowerDown(const Venue &venue)
    {
        venue.files.write("presets/down.json",
                          sequenceText("Down", {"power 1 off", "power 2 off"}));
        QCOMPARE(venue.run("relay on 1 2").status, 0);
        QCOMPARE(venue.run("lock 2 --device power").status, 0);
        QCOMPARE(venue.run("recall Down").status, 1);
    }

private slots:
    void withNoHolderAnOffEndsAPulse()
    {
        const Venue venue;
        const auto pulse = venue.start("timer 1 --for 600.5s");
        QVERIFY(waitUntil([&] { return venue.relaysOn() == "1"; }));
        QCOMPARE(venue.run("relay off 1").text(), "power, relay 1: off\n");
        QCOMPARE(venue.relaysOn(), "");
        QVERIFY(pulse->finish().status >= 0);
    }

    void withNoHolderAnOffCancelsAWaitingOn()
    {
        const Venue venue;
        venue.edit(R"("K8090")", R"("K8090", "interlocks": [{"relays": [1, 2], "pause": "10s"}])");
        const auto on = venue.start("relay on 2 --trace");
        QVERIFY(on->warns("sent       04 12"));
        QCOMPARE(venue.run("relay off 2").status, 0);
        const Ending ending = on->finish();
        QCOMPARE(ending.status, 1);
        VERIFY_HAS(ending.err, "A later off took its place.");
        QCOMPARE(venue.commands(), 0);
    }

    void aCallThatHoldsReturnsThoughOthersKeepComing()
    {
        const Venue venue;
        const auto pulse = venue.start("timer 1 --for 0.9s");
        QVERIFY(waitUntil([&] { return venue.relaysOn() == "1"; }));
        std::array<std::unique_ptr<Program>, 4> readers;
        QVERIFY(waitUntil([&] {
            for (std::unique_ptr<Program> &reader : readers) {
                if (!reader || reader->state() == QProcess::NotRunning)
                    reader = venue.start("status");
            }
            return pulse->state() == QProcess::NotRunning;
        }));
        for (const std::unique_ptr<Program> &reader : readers)
            QCOMPARE(reader->finish().status, 0);
    }

    void aWatchTakesOverFromACall()
    {
        const Venue venue;
        const auto pulse = venue.start("timer 1 --for 600.5s");
        QVERIFY(waitUntil([&] { return venue.relaysOn() == "1"; }));
        const auto watch = venue.start("watch");
        QCOMPARE(venue.run("relay off 1").status, 0);
        QVERIFY(watch->prints("power is online"));
        QCOMPARE(venue.run("relay on 2").status, 0);
        QVERIFY(watch->prints("relay 2: on"));
    }

    void aSyncThatHangsStopsNoOff_data() { Venue::addWays(); }

    void aSyncThatHangsStopsNoOff()
    {
        QFETCH(const bool, held);
        const PreloadedDisk disk;
        const Venue venue(held);
        QCOMPARE(venue.run("relay on 1 2").status, 0);
        disk.block();
        const auto lock = venue.start("lock 8 --device power");
        QVERIFY(waitUntil([&] { return disk.isReached(); }));
        QCOMPARE(venue.run("relay off 1 2").status, 0);
        QCOMPARE(venue.relaysOn(), "");
        disk.release();
        QCOMPARE(lock->finish().text(), "power, relay 8: locked\n");
    }

    void waitingForTheRackSyncsNothing()
    {
        const PreloadedDisk disk;
        Venue venue(true);
        disk.block();
        const auto next = venue.start("serve --wait");
        QVERIFY(next->warns("Waiting for rackctl"));
        venue.holder->stop(Signal::Kill);
        QVERIFY(next->prints("power is online"));
        QVERIFY(!disk.isReached());
    }

    void serveOutlastsOutputThatCannotBeWritten()
    {
        const Venue venue;
        Program serve(
            {"-c", "exec \"$0\" --rack rack.json serve >/dev/full", PROGRAMS_DIR "/rackctl"},
            venue.files.path(), "/bin/sh");
        QVERIFY(serve.warns("Cannot write to standard output"));
        QCOMPARE(venue.run("status").status, 0);
        QCOMPARE(venue.run("route 2 1 --device hall").status, 0);
        QCOMPARE(venue.run("undo").status, 0);
        QCOMPARE(serve.state(), QProcess::Running);
    }

    void aHolderGoesByTheLastGoodFile()
    {
        const Venue venue(true);
        QCOMPARE(venue.run("relay on 1 2").status, 0);
        venue.edit(R"("links":)", R"("links")");
        const Ending off = venue.run("relay off all");
        QCOMPARE(off.status, 0);
        VERIFY_HAS(off.err, "goes by its last good version");
        QCOMPARE(venue.relaysOn(), "");
        VERIFY_FAILS(venue.run("lock 1 --device power"), 2, "left alone");
    }

    void aVersionReplacesABrokenFile()
    {
        const Venue venue;
        for (int relay = 1; relay <= 6; ++relay) {
            for (const char *verb : {"lock", "unlock"})
                QCOMPARE(venue.run(QString("%1 %2 --device power").arg(verb).arg(relay)).status, 0);
        }
        const QByteArray good = venue.files.read("rack.json");
        QCOMPARE(venue.run("versions").out.count(", 3 devices"), 13);
        venue.files.write("rack.json", "{ oops");
        VERIFY_FAILS(venue.run("status"), 2, "rackctl versions restore 1");
        QCOMPARE(venue.run("alerts").status, 0);
        VERIFY_FAILS(venue.run("versions restore 14"), 2, "no version");
        VERIFY_HAS(venue.run("versions restore 1").text(), "rack-replaced.json");
        QCOMPARE(venue.files.read("rack.json"), good);
        QCOMPARE(venue.files.read("rack-replaced.json"), "{ oops");
    }

    void serveWaitsForAFileThatHasNeverBeenGood()
    {
        const Venue venue;
        const QByteArray good = venue.files.read("rack.json");
        venue.files.write("rack.json", "{ oops");
        const auto serve = venue.start("serve --wait");
        QVERIFY(serve->warns("Waiting for a rack file that can be read."));
        venue.files.write("rack.json", good);
        QVERIFY(serve->prints("power is online"));
    }

    void twinsAreOnePresetAndOthersGoByFile_data() { Venue::addWays(); }

    void twinsAreOnePresetAndOthersGoByFile()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        const QByteArray text =
            "// mine\n" + presetText("Close", R"("power": {"relays": {"1": "on"}})");
        venue.files.write("presets/close.json", text);
        venue.files.write("presets/Close (copy).json", text);
        QCOMPARE(venue.run("presets").text(), "Close\n");
        QCOMPARE(venue.run("recall Close").status, 0);
        QCOMPARE(venue.run("presets rename Close Shut").status, 0);
        QCOMPARE(venue.files.list("presets"), {"shut.json"});
        VERIFY_HAS(venue.files.read("presets/shut.json"), "// mine");

        for (const char *name : {"presets/b.json", "presets/c.json"})
            venue.files.write(name, presetText("Shut", R"("power": {"relays": {"2": "on"}})"));
        VERIFY_FAILS(venue.run("recall Shut"), 2, "they differ");
        QCOMPARE(venue.run("presets delete c.json").status, 0);
        QCOMPARE(venue.run("presets rename b.json Other").status, 0);
        QCOMPARE(venue.run("presets").text(), "Other\nShut\n");
    }

    void alertsAreListedAndCleared_data() { Venue::addWays(); }

    void alertsAreListedAndCleared()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("--json alerts").text(), "{\"alerts\": []}\n");
        failPowerDown(venue);
        const Ending listed = venue.run("--json alerts");
        QCOMPARE(listed.status, 0);
        const QJsonValue alert = QJsonDocument::fromJson(listed.out.toUtf8())["alerts"][0];
        QCOMPARE(alert["id"], 1);
        QVERIFY(QDateTime::fromString(alert["time"].toString(), Qt::ISODate).isValid());
        VERIFY_HAS(alert["text"].toString(), "power relay 2 is still on.");
        VERIFY_FAILS(venue.run("alerts clear 2"), 2, "no alert 2");
        VERIFY_FAILS(venue.run("alerts clear x"), 2, "not an alert's number");
        QCOMPARE(venue.run("alerts clear 1").status, 0);
        QCOMPARE(venue.run("alerts").text(), "There are no alerts.\n");
    }

    void aKilledSequenceLeavesAnAlert()
    {
        const Venue venue;
        venue.files.write("presets/down.json",
                          sequenceText("Down", {"power 1 off", "1h", "power 2 off"}));
        QCOMPARE(venue.run("relay on 1 2").status, 0);
        const auto down = venue.start("recall Down");
        QVERIFY(down->prints("Wait 1h"));
        QCOMPARE(venue.run("alerts").text(), "There are no alerts.\n");
        down->stop(Signal::Kill);
        VERIFY_HAS(venue.run("alerts").text(), "power relay 2 is still on.");
    }

    void withNoHolderAlertsTellOfMissedRuns()
    {
        const Venue venue;
        venue.files.write("presets/down.json", sequenceText("Down", {"power 2 off"}));
        venue.files.write(
            "rack.json",
            venue.files.read("rack.json")
                .replace(R"("links")",
                         R"("schedule": [{"at": "12:00", "recall": "Down"}], "links")"));
        const qint64 lastSeen = QDateTime::currentDateTime().addDays(-3).toMSecsSinceEpoch();
        venue.files.write(
            "rack.json.schedule",
            R"({"paused": false, "entries": {"12:00|daily|on|down": {"recall": "Down", "seen_until": )"
                + QByteArray::number(lastSeen) + "}}}");
        QCOMPARE(venue.run("relay on 2").status, 0);
        const Ending listed = venue.run("alerts");
        VERIFY_HAS(listed.out, R"(power relay 2 is still on. The 12:00 "Down" of )");
        VERIFY_HAS(listed.err, "the schedule is not being kept");
        QCOMPARE(venue.run("alerts").out, listed.out);
    }

    void httpHasTheAlerts()
    {
        WebVenue venue;
        failPowerDown(venue);
        const QByteArray operate = std::exchange(venue.key, venue.addKey("Guest", "view"));
        VERIFY_HAS(venue.ask("GET alerts").body, "power relay 2 is still on.");
        QCOMPARE(venue.ask("POST alerts/clear", "{}").status, 403);
        venue.key = operate;
        QCOMPARE(venue.ask("POST alerts/clear", R"({"id": 9})").status, 400);
        QCOMPARE(venue.ask("POST alerts/clear", R"({"id": 1})").body.trimmed(),
                 R"({"alerts": []})");
    }

    void mqttHasTheAlerts()
    {
        const Broker broker;
        MqttVenue venue(broker, R"("home_assistant": true)");
        venue.connect();
        QVERIFY(venue.listener->settlesOn("r/hall/alerts", R"({"count": 0, "latest": null})"));
        failPowerDown(venue);
        QVERIFY(waitUntil([&] {
            return venue.listener->last()["r/hall/alerts"].contains(
                QRegularExpression("count.: 1, .latest.: .*Not completed"));
        }));
    }
};

RACKPANEL_SUITE(UnattendedTest)

} // namespace rackpanel::test

#include "unattended_unix_test.moc"
