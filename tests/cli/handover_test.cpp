#include "core/storage/storage.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class HandoverTest : public QObject
{
    Q_OBJECT

    /// Gives the room some of everything, and backs it up as b.json. Returns a web key.
    static QString furnish(const Venue &venue)
    {
        venue.edit(R"("links")", R"(# The key to the rack is at reception.
            "schedule": [{"at": "22:00", "recall": "Show"}],
            "web": {"enabled": false, "listen": "127.0.0.1:8123"},
            "mqtt": {"enabled": false, "broker": "@broker", "topic": "hall",
                     "username": "hall", "password_file": "secret.txt"}, "links")");
        venue.edit("@broker", "mqtt://broker.example");
        venue.files.write("secret.txt", "hunter2");
        venue.files.write("presets/show.json",
                          presetText("Show", R"("hall": {"routes": {"1": 2}})"));
        venue.files.write("presets/broken.json", "{\"name\": ");
        venue.run("delay 77 3");
        const QString key = venue.run("--json keys add Floor --may operate").out;
        venue.run("backup b.json");
        return key.section("#key=", 1).section('"', 0, 0);
    }

    static QByteArray fixture() { return *readFile(FIXTURES_DIR "/backups/version-1.json"); }

private slots:
    void aRoomComesBackWholeAndPaused_data() { Venue::addWays(); }

    void aRoomComesBackWholeAndPaused()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        const QString key = furnish(venue);
        QVERIFY(key.size() > 20);
        const QByteArray backup = venue.files.read("b.json");
        QVERIFY(!backup.contains(key.toUtf8()) && !backup.contains("hunter2"));
        VERIFY_FAILS(venue.run("backup b.json"), 2, "--force");
        VERIFY_FAILS(venue.run("backup rack.json --force"), 2, "is a rack");
        VERIFY_HAS(venue.run("backup b.json --force").err, "MQTT password");

        const Scratch other;
        other.write("b.json", backup);
        const auto run = [&other](const QString &line) {
            return rackctl("--rack a/b/rack.json " + line, other.path());
        };
        const int commands = venue.commands();
        VERIFY_HAS(run("restore b.json").out, "Devices: 3, presets: 2");
        for (const QString file : {"rack.json", "presets/show.json", "presets/broken.json"})
            QCOMPARE(other.read("a/b/" + file).trimmed(), venue.files.read(file).trimmed());
        VERIFY_HAS(other.read("a/b/rack.json.cards"), R"("delay 3":77)");
        VERIFY_HAS(run("keys").out, "Floor");
        VERIFY_HAS(run("--json schedule").out, R"("paused": true)");
        QCOMPARE(venue.commands(), commands);
    }

    void whatIsReplacedIsKept_data() { Venue::addWays(); }

    void whatIsReplacedIsKept()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        furnish(venue);
        venue.edit("Lectern", "Podium");
        venue.files.write("presets/new.json", presetText("New", R"("hall": {"routes": {"1": 3}})"));
        QCOMPARE(venue.run("delay 99 3").status, 0);
        QCOMPARE(venue.run("keys remove Floor").status, 0);
        const int commands = venue.commands();
        VERIFY_FAILS(venue.run("restore b.json"), 2, "--force");
        VERIFY_HAS(venue.run("restore b.json --force").err, "new.json is now in deleted-presets");
        QVERIFY(!venue.run("keys").out.contains("Floor"));
        VERIFY_HAS(venue.files.read("rack.json"), "Lectern");
        VERIFY_HAS(venue.files.read("rack-replaced.json"), "Podium");
        QCOMPARE(venue.files.list("deleted-presets"), {"new.json"});
        VERIFY_HAS(venue.run("--json schedule").out, R"("paused": true)");
        VERIFY_HAS(venue.run("settings").text(), "1m 17s");
        QCOMPARE(venue.commands(), commands);
    }

    void aRackInTheSameFolderKeepsItsPresets()
    {
        const Venue venue;
        furnish(venue);
        venue.files.write("other.json", rackText(""));
        venue.files.write("presets/new.json", presetText("New"));
        QCOMPARE(venue.run("restore b.json --force").status, 0);
        QVERIFY(venue.files.list("presets").contains("new.json"));
    }

    void theScheduleKeepsItsPresets()
    {
        SKIP_ON_WINDOWS("a symlink");
        const Scratch files;
        files.write("real/rack.json",
                    rackText(R"({"port": "sim", "devices": [{"id": "power", "model": "K8090"}]})",
                             R"("schedule": [{"at": "22:00", "recall": "Gone"}])"));
        const QByteArray off = presetText("Down", R"("power": {"relays": {"1": "off"}})");
        files.write("real/presets/down.json", off);
        files.write("real/presets/Up: AV.json", QByteArray(off).replace("\"name\"", "\"note\""));
        files.write("link/presets/down.json", QByteArray(off).replace("off", "on"));
        QVERIFY(QFile::link(files.path("real/rack.json"), files.path("link/rack.json")));
        const QString warnings = rackctl("--rack link/rack.json backup b.json", files.path()).err;
        VERIFY_HAS(warnings, "link/presets/down.json is left out");
        VERIFY_HAS(warnings, "\"Gone\" is missing");
        QCOMPARE(rackctl("--rack new/rack.json restore b.json", files.path()).status, 0);
        for (const QString name : {"Down", "\"Up: AV\""})
            VERIFY_HAS(rackctl("--rack new/rack.json presets show " + name, files.path()).out,
                       "relay 1: off");
    }

    void presetsOutOfReachAreNotTakenForNone()
    {
        SKIP_ON_WINDOWS("a symlink");
        const Venue venue;
        QVERIFY(QFile::link(venue.files.path("unmounted/presets"), venue.files.path("presets")));
        for (const QString line : {"presets", "recall Show", "backup b.json", "sheet door.html"})
            VERIFY_FAILS(venue.run(line), 2, "presets cannot be reached");
        QVERIFY(!QFile::exists(venue.files.path("b.json")));
    }

    void aRestoreWritesOnlyWhereTheRoomIs()
    {
        SKIP_ON_WINDOWS("a symlink");
        const Venue venue;
        furnish(venue);
        const QByteArray shared = presetText("Show", R"("hall": {"routes": {"1": 7}})");
        const Scratch other;
        other.write("show.json", shared);
        QVERIFY(QFile::remove(venue.files.path("presets/show.json")));
        QVERIFY(QFile::link(other.path("show.json"), venue.files.path("presets/show.json")));
        VERIFY_FAILS(venue.run("restore b.json --force"), 2, "show.json is a link");
        QCOMPARE(other.read("show.json"), shared);
        VERIFY_FAILS(rackctl("--rack hall/ restore b.json", venue.files.path()), 2,
                     "such as hall/rack.json");
        QVERIFY(!QFile::exists(venue.files.path("hall")));
    }

    void aPasswordInTheRackFileIsNotBackedUp()
    {
        const Venue venue;
        venue.edit(R"("links")", R"("mqtt": {"password": "hunter2"}, "links")");
        VERIFY_FAILS(venue.run("backup b.json"), 2, "holds no password");
    }

    void aNewRoomSharesNothing()
    {
        const Venue venue;
        furnish(venue);
        const auto run = [&venue](const QString &line) {
            return rackctl("--rack two/rack.json " + line, venue.files.path());
        };
        VERIFY_HAS(run(R"(restore b.json --new-room "Hall 2")").err,
                   "Choose a port for Hall, foyer");
        const QString rack = venue.files.read("two/rack.json");
        for (const QString &shared : {venue.video.port(), venue.power.port(), QString("8123"),
                                      QString("topic"), QString("secret.txt")})
            QVERIFY2(!rack.contains(shared), qPrintable(shared));
        for (const char *kept : {"Hall 2", "at reception", "Lectern", "22:00", "locked"})
            VERIFY_HAS(rack, kept);
        QVERIFY(!run("keys").out.contains("Floor"));
        QCOMPARE(run("recall Show").status, 1);
        QCOMPARE(venue.video.switchings(), 0);
        QCOMPARE(run("presets delete Show --force").status, 0);
        QVERIFY(venue.files.list("presets").contains("show.json"));
        VERIFY_FAILS(
            rackctl("--rack two.json restore b.json --new-room B --force", venue.files.path()), 2,
            "a folder of its own");
    }

    void aBadBackupWritesNothing_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("cause");
        QTest::newRow("cut short") << fixture().chopped(20) << "not a whole backup";
        QTest::newRow("too large") << fixture() + QByteArray(maxFileSize, ' ') << "8 MiB";
        QTest::newRow("later") << fixture().replace("\"version\": 1,", "\"version\": 2,")
                               << "newer Rackpanel";
        QTest::newRow("a rack") << rackText("") << "rackpanel-backup";
        for (const char *name : {"../up.json", "/tmp/root.json", R"(..\\up.json)", "C:up.json",
                                 "con.json", ".json", "up.txt"})
            QTest::newRow(name) << fixture().replace("all-off.json", name) << "a preset's file";
    }

    void aBadBackupWritesNothing()
    {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, cause);
        const Scratch files;
        files.write("b.json", bytes);
        VERIFY_FAILS(rackctl("--rack room/rack.json restore b.json", files.path()), 2, cause);
        QCOMPARE(files.list(), {"b.json"});
    }

    void version1Opens()
    {
        const Scratch files;
        const auto run = [&files](const QString &line, const QByteArray &input = {}) {
            return rackctl("--rack rack.json " + line, files.path(), input).out;
        };
        VERIFY_HAS(run("restore -", fixture()), "presets: 2");
        VERIFY_HAS(run("presets"), "Warm up");
        VERIFY_HAS(run("keys"), "Podium");
        run("sheet sheet.html");
        VERIFY_HAS(files.read("sheet.html"), "<td>1m 30s</td><td>timed</td>");
    }

    void theSheetHasTheRoomAsTextAndNoSecret()
    {
        const Venue venue;
        const QString key = furnish(venue);
        venue.edit("Camera", "<script>%2&");
        QCOMPARE(venue.run("sheet s.html").status, 0);
        const QString sheet = venue.files.read("s.html");
        for (const QString &part :
             QStringList{"&lt;script&gt;%2&amp;", "VS-606, machine 2", venue.video.port(), "1 on",
                         "<td>Fan</td><td>1m 17s</td>", "(locked)", "<td>22:00</td><td>Show</td>",
                         "output 1 (Projector): input 2", QDate::currentDate().toString("yyyy-")})
            VERIFY_HAS(sheet, part);
        QVERIFY(!sheet.contains("<script") && !sheet.contains(key) && !sheet.contains("hunter2"));
        VERIFY_FAILS(venue.run("sheet b.json --force"), 2, "Choose another name");
        VERIFY_FAILS(venue.run("sheet secret.txt"), 2, "--force");
        QCOMPARE(venue.run("sheet s.html").status, 0);
    }
};

RACKPANEL_SUITE(HandoverTest)

} // namespace rackpanel::test

#include "handover_test.moc"
