#include "core/storage/file_watch.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QSignalSpy>

namespace rackpanel::test {

/// A room whose files are broken, or whose folder has gone.
class LastGoodTest : public QObject
{
    Q_OBJECT

    /// Relay 1 is on, and "Down", which switches it off, is due in some seconds.
    static void prepare(Venue &venue)
    {
        venue.files.write("presets/down.json",
                          presetText("Down", R"("power": {"relays": {"1": "off"}})"));
        const QByteArray at = QTime::currentTime().addSecs(8).toString("HH:mm:ss").toUtf8();
        venue.edit(R"("links")", R"("schedule": [{"late": "1h", "recall": "Down", "at": ")" + at
                                     + R"("}], "links")");
        venue.hold();
        QCOMPARE(venue.run("recall Down").status, 0);
        QCOMPARE(venue.run("relay on 1").status, 0);
    }

    /// Takes the room's files away and leaves its ports, which are in the same folder.
    static QString moveRoomTo(const Venue &venue, const Scratch &drive)
    {
        QDir().mkdir(drive.path("room"));
        for (const char *name : {"rack.json", "presets"})
            QDir().rename(venue.files.path(name), drive.path("room/") + name);
        return drive.path("room/rack.json");
    }

private slots:
    void withNoHolderABrokenRackStillSwitchesOff()
    {
        const Venue venue;
        QCOMPARE(venue.run("relay on 1 2").status, 0);
        const QByteArray broken = venue.files.read("rack.json").chopped(1);
        venue.files.write("rack.json", broken);

        VERIFY_FAILS(venue.run("relay on 3"), 2, "can only be switched off");
        VERIFY_FAILS(venue.run("status"), 2, "versions restore 1");
        const Ending off = venue.run("relay off all");
        QCOMPARE(off.status, 0);
        VERIFY_HAS(off.err, "goes by its last good version");
        QCOMPARE(venue.relaysOn(), "");
        VERIFY_HAS(venue.run("alerts").out, "goes by its last good version");
        QCOMPARE(venue.files.read("rack.json"), broken);
    }

    void aServiceThatRestartsOnBrokenFilesKeepsItsSchedule()
    {
        Venue venue;
        prepare(venue);
        QCOMPARE(venue.holder->stop(Signal::Terminate).status, 0);
        for (const char *name : {"rack.json", "presets/down.json"})
            venue.files.write(name, venue.files.read(name).chopped(1));
        venue.holder = venue.start("serve --wait");
        QVERIFY(waitUntil([&venue] { return venue.relaysOn().isEmpty(); }));
        const QString alerts = venue.run("alerts").out;
        VERIFY_HAS(alerts, "since the rack file cannot be read");
        VERIFY_HAS(alerts, R"("Down" cannot be recalled by hand)");
    }

    void aRoomWhoseFolderHasGoneKeepsItsSchedule_data()
    {
        QTest::addColumn<bool>("restarts");
        QTest::newRow("running") << false;
        QTest::newRow("restarted") << true;
    }

    void aRoomWhoseFolderHasGoneKeepsItsSchedule()
    {
        QFETCH(const bool, restarts);
        Venue venue;
        prepare(venue);
        QCOMPARE(venue.holder->stop(Signal::Terminate).status, 0);
        const Scratch drive;
        const QString rack = "--rack " + moveRoomTo(venue, drive);
        const auto serve = [&] {
            venue.holder =
                std::make_unique<Program>(QProcess::splitCommand(rack + " serve"), QString());
            QVERIFY(venue.holder->prints(" is online"));
        };
        serve();
        QCOMPARE(rackctl(rack + " recall Down --dry-run").status, 0);
        if (restarts)
            QCOMPARE(venue.holder->stop(Signal::Terminate).status, 0);
        QVERIFY(QDir().rename(drive.path("room"), drive.path("away")));
        if (restarts)
            serve();
        QVERIFY(waitUntil([&venue] { return venue.relaysOn().isEmpty(); }));
        VERIFY_HAS(rackctl(rack + " alerts").out, "goes by its last good");
        QCOMPARE(drive.list(), QStringList{"away"});
    }

    void aPauseOutlastsTheFolder()
    {
        const Venue venue;
        const Scratch drive;
        const QString rack = "--rack " + moveRoomTo(venue, drive);
        QCOMPARE(rackctl(rack + " schedule pause").status, 0);
        QVERIFY(QDir().rename(drive.path("room"), drive.path("away")));
        Program service(QProcess::splitCommand(rack + " serve"), {});
        QVERIFY(service.prints(" is online"));
        VERIFY_HAS(rackctl(rack + " schedule").out, "The schedule is paused.");
    }

    void aChangeInPlaceIsNoticedWithoutAnEvent()
    {
        // The system's watch stays with the file that the link led to, as it misses a network
        // drive.
        const Scratch files;
        files.write("first/p.json", "1");
        files.write("second/p.json", "2");
        QVERIFY(QDir().mkdir(files.path("presets")) && QFile::link("first", files.path("now")));
        QVERIFY(QFile::link("../now/p.json", files.path("presets/p.json")));
        const FileWatch watch({files.path("presets/.")}, nullptr, "*.json");
        QSignalSpy changed(&watch, &FileWatch::changed);
        QVERIFY(changed.wait());
        QVERIFY(QFile::remove(files.path("now")) && QFile::link("second", files.path("now")));
        QVERIFY(changed.wait(20'000));
    }
};

RACKPANEL_SUITE(LastGoodTest)

} // namespace rackpanel::test

#include "last_good_unix_test.moc"
