#include "core/room/references.h"
#include "tests/cli/venue.h"
#include "tests/support/preloaded_disk.h"
#include "tests/support/stored_room.h"
#include "tests/support/suite.h"

#include <csignal>

namespace rackpanel::test {

/// An edit of several files is whole or absent, however the program ends.
class InterruptedEditsTest : public QObject
{
    Q_OBJECT

    static void furnish(const Scratch &files)
    {
        files.write(
            "rack.json",
            rackText(R"({"port": "sim", "devices": [{"id": "power", "model": "K8090",
            "relays": {"1": "Amp"}, "actions": {"8": {"recall": "Off"}}}]})",
                     R"("schedule": [{"at": "3:00", "recall": "Off", "date": "2001-01-01"}])"));
        files.write("presets/off.json", presetText("Off", R"("power": {"relays": {"1": "off"}})"));
        files.write("presets/night.json", sequenceText("Night", {">Off", "power 1 off"}));
    }

    /// What the room means, whatever its files are called.
    static QString meaningOf(const Scratch &files)
    {
        const Room room = StoredRoom(files.path("rack.json")).read();
        QStringList lines{room.trouble, room.rack.device("power")->mention(LabelKind::Relay, 1)};
        for (const int relay : {1, 2}) {
            for (const Use &use : usesOf({"power", LabelKind::Relay, relay}, room))
                lines << QString::number(relay) + use.text;
        }
        return lines.join('\n');
    }

private slots:
    void atEveryWrite_data()
    {
        QTest::addColumn<QString>("line");
        QTest::addColumn<int>("signal");
        for (const char *line : {"presets rename Off Dark", "rewire relay 1 2"}) {
            for (const int signal : {SIGKILL, SIGINT, SIGTERM, 0})
                QTest::addRow("%s, signal %d", line, signal) << line << signal;
        }
    }

    void atEveryWrite()
    {
        QFETCH(const QString, line);
        QFETCH(const int, signal);
        const Scratch model;
        furnish(model);
        const QString before = meaningOf(model);
        QCOMPARE(rackctl("--rack rack.json " + line, model.path()).status, 0);
        const QString after = meaningOf(model);
        QVERIFY(after != before);
        int write = 1;
        for (bool wasStruck = true; wasStruck; ++write) {
            const Scratch files;
            furnish(files);
            Ending ending;
            {
                const PreloadedDisk disk;
                PreloadedDisk::strikeAt(write, signal);
                ending = rackctl("--rack rack.json " + line, files.path());
                wasStruck = disk.isReached();
            }
            const QString left = meaningOf(files);
            QVERIFY2(left == after || (left == before && ending.status != 0),
                     qPrintable(left + ending.text()));
            QVERIFY2(left == before || ending.status != 2, qPrintable(ending.text()));
            // The next writer finishes or removes what is left.
            QCOMPARE(rackctl("--rack rack.json lock 5", files.path()).status, 0);
            QCOMPARE(meaningOf(files), left);
            QCOMPARE(files.list("presets").size(), 2);
            QCOMPARE(files.list().filter("edit"), QStringList());
        }
        QVERIFY(write > 8);
    }

    void anOrderIsWholeToo()
    {
        const Scratch files;
        furnish(files);
        const StoredRoom room(files.path("rack.json"));
        QList<PresetIndex::Entry> wanted = room.presets().entries();
        std::ranges::reverse(wanted);
        const QByteArray night = files.read("presets/night.json");
        const RoomEdit blocked = [&](Draft &draft) {
            Result<> arranged = arrangePresets(wanted)(draft);
            // The last file cannot be written.
            draft.change({.path = files.path("rack.json/x"), .after = FileImage("x")});
            return arranged;
        };
        QVERIFY(!room.edit(blocked));
        QCOMPARE(files.read("presets/night.json"), night);
        QCOMPARE(files.list("presets").size(), 2);
        VERIFY_OK(room.edit(arrangePresets(wanted)));
        QVERIFY(files.read("presets/night.json") != night);
    }

    void theOffButtonWorksWhileARenameWaitsForTheDisk()
    {
        Venue venue;
        venue.edit(R"("K8090")", R"("K8090", "actions": {"8": {"recall": "Off"}})");
        venue.files.write("presets/off.json",
                          presetText("Off", R"("power": {"relays": {"1": "off"}})"));
        const PreloadedDisk disk;
        venue.hold();
        QCOMPARE(venue.run("relay on 1").status, 0);
        disk.block();
        const auto renaming = venue.start("presets rename Off Dark");
        QVERIFY(waitUntil([&disk] { return disk.isReached(); }));
        const auto locking = venue.start("lock 5 --device power");
        venue.card().setButton(8, true);
        venue.card().setButton(8, false);
        QVERIFY(waitUntil([&venue] { return !venue.card().relaysOn().contains(1); }));
        disk.release();
        QCOMPARE(renaming->finish().status, 0);
        QCOMPARE(locking->finish().status, 0);
        VERIFY_HAS(venue.files.read("rack.json"), R"("recall": "Dark")");
        VERIFY_HAS(venue.files.read("rack.json"), R"("locked": [5])");
    }

    void nothingGoesOnByTheOldNumberWhileARewiringIsSaved()
    {
        Venue venue;
        const PreloadedDisk disk;
        venue.hold();
        disk.block();
        const auto rewiring = venue.start("rewire relay Fan 4");
        QVERIFY(waitUntil([&disk] { return disk.isReached(); }));
        VERIFY_FAILS(venue.run("relay on Fan"), 1, "rewired");
        QCOMPARE(venue.run("relay off 1").status, 0);
        disk.release();
        QCOMPARE(rewiring->finish().status, 0);
        QCOMPARE(venue.run("relay on Fan").status, 0);
        QCOMPARE(venue.relaysOn(), "4");
    }

    void anEditByHandDuringASaveIsKept()
    {
        const Venue venue;
        const PreloadedDisk disk;
        disk.block();
        const auto rewiring = venue.start("rewire input 1 2 --device hall");
        QVERIFY(waitUntil([&disk] { return disk.isReached(); }));
        venue.files.write("rack.json", venue.files.read("rack.json").replace("Bar", "Terrace"));
        disk.release();
        QCOMPARE(rewiring->finish().status, 0);
        VERIFY_HAS(venue.files.read("rack.json"), "Terrace");
        VERIFY_HAS(venue.files.read("rack.json"), R"("1": "Camera")");
    }
};

RACKPANEL_SUITE(InterruptedEditsTest)

} // namespace rackpanel::test

#include "interrupted_edits_unix_test.moc"
