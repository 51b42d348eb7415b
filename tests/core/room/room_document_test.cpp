#include "core/labels/label_file.h"
#include "core/platform/system_clock.h"
#include "core/room/edits.h"
#include "core/room/room_document.h"
#include "core/storage/file_watch.h"
#include "tests/support/disk_faults.h"
#include "tests/support/edits.h"
#include "tests/support/remarks.h"
#include "tests/support/scratch.h"
#include "tests/support/simulated_disk.h"
#include "tests/support/suite.h"

#include <QSignalSpy>

namespace rackpanel::test {

class RoomDocumentTest : public QObject
{
    Q_OBJECT

    static QByteArray hallText(const QByteArray &keys = {})
    {
        return rackText(R"({"port": "sim", "devices": [{"id": "hall", "model": "vs808", )" + keys
                        + "}]}");
    }

    static std::unique_ptr<RoomDocument> opened(const Scratch &files, const QByteArray &text)
    {
        return std::move(*RoomDocument::open(RackPath::of(files.write("rack.json", text))));
    }

    static Result<> renameHall(RoomDocument &document)
    {
        return editDevice(document, "hall", [](DeviceConfig &device) { device.name = "New"; });
    }

private slots:
    void followsAFileWhoseSurroundingsAreReplaced_data()
    {
        QTest::addColumn<QString>("moved");
        QTest::newRow("its folder") << "site/hall";
        QTest::newRow("a folder further up") << "site";
        QTest::newRow("a symlink's target") << "site/hall/rack.json";
    }

    void followsAFileWhoseSurroundingsAreReplaced()
    {
        SKIP_ON_WINDOWS("symlinks");
        QFETCH(const QString, moved);
        const Scratch disk;
        const auto lock = [&disk](int relay) {
            return disk.write(
                "site/hall/rack.json",
                rackText(
                    R"({"port": "sim", "devices": [{"id": "card", "model": "K8090", "locked": [)"
                    + QByteArray::number(relay) + "]}]}"));
        };
        QVERIFY(QFile::link(lock(1), disk.path("link.json")));
        const auto document = std::move(*RoomDocument::open(RackPath::of(disk.path("link.json"))));
        document->watch();
        const FileWatch witness({document->path()}, nullptr);
        QSignalSpy missed(&witness, &FileWatch::changed);
        QVERIFY(missed.wait());
        missed.clear();
        QVERIFY(QDir().rename(disk.path(moved), disk.path("aside")));
        QTRY_VERIFY(!missed.isEmpty());
        for (const int relay : {2, 3}) {
            lock(relay);
            QTRY_COMPARE(document->config().device("card")->locked, ChannelSet{relay});
        }
    }

    void keepsWhatItDoesNotKnow()
    {
        const Scratch files;
        const auto document = opened(files, "// top\n"
                                                + rackText(R"(
            {"port": "sim", "pol_ms": 5, "devices": [ // first
                {"id": "hall", "model": "vs808", "lokced": [1], /* second */
                 "locked": ["02" /* third */], "inputs": {"01": "A", // fourth
                    "2": "", // fifth
                    "3": null /* sixth */, "12": "Beyond"}}]},
            {"port": "sim", "devices": [{"id": "power", "model": "K8090", "actions": {
                "1": {"recal": "P"}, "2": {/* seventh */}, "03": {"recall": "Q"} # eighth
            }}]})",
                                                           R"("mine": {"a": [1.50]})"));
        const QString warnings = remarks(document->config());
        VERIFY_HAS(warnings, "rack.json, line 4: the key \"lokced\" means nothing here. Did you "
                             "mean \"locked\"?");
        QCOMPARE(remarksOn(document->config()).size(), 4);

        VERIFY_OK(renameHall(*document));
        const QByteArray saved = files.read("rack.json");
        for (const char *part :
             {"// top", "// first", "/* second */", "2 /* third */", R"("1": "A", // fourth)",
              "// fifth", "/* sixth */", "/* seventh */", "# eighth", R"("pol_ms": 5)", "Beyond",
              R"("lokced": [1])", R"("recal": "P")", R"("a": [1.50])", "vs808", R"("name": "New")"})
            QVERIFY2(saved.count(part) == 1, part + ('\n' + saved));
        QCOMPARE(remarksOn(document->config()).size(), 4);
        VERIFY_OK(renameHall(*document));
        QCOMPARE(files.read("rack.json"), saved);
    }

    void keepsTheOldFileWhenASaveFails()
    {
        SKIP_ON_WINDOWS("a full disk");
        const Scratch files;
        // On this thread, which is the one that readOnlyFolder() binds.
        SimulatedDisk disk(systemClock());
        const auto document =
            std::move(*RoomDocument::open(RackPath::of(files.write("rack.json", hallText())),
                                          RoomDocument::IfMissing::Fail, disk));
        const auto renamedWith = [&](const auto &) { return renameHall(*document).error().text; };
        VERIFY_HAS(renamedWith(fullDisk()), "Cannot write " + document->path());
        VERIFY_HAS(renamedWith(readOnlyFolder(files.path())), "Permission denied");
        VERIFY_HAS(editDevice(*document, "hall", [](DeviceConfig &hall) { hall.machine = 9; })
                       .error()
                       .text,
                   "from 1 to 8");
        QCOMPARE(files.read("rack.json"), hallText());
        QCOMPARE(files.list(), {"rack.json"});
        QCOMPARE(document->config().device("hall")->title(), "hall");
    }

    void buildsOnAnOutsideEdit()
    {
        const Scratch files;
        const auto document = opened(files, hallText());
        files.write("rack.json", hallText(R"("locked": [3])"));
        // The id belongs to the configuration that the edit replaces.
        VERIFY_OK(editDevice(*document, document->config().device("hall")->id,
                             [](DeviceConfig &hall) { hall.name = "New"; }));
        VERIFY_HAS(files.read("rack.json"), R"("locked": [3])");
        VERIFY_HAS(files.read("rack.json"), R"("name": "New")");
    }

    void leavesAnUnreadableFileAlone_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("half typed") << hallText("\"name\": ");
        QTest::newRow("emptied") << QByteArray();
        QTest::newRow("later version") << hallText().replace("1,", "5,");
    }

    void leavesAnUnreadableFileAlone()
    {
        QFETCH(const QByteArray, text);
        const Scratch files;
        const auto document = opened(files, hallText());
        files.write("rack.json", text);
        QVERIFY(!RoomDocument::open(RackPath::of(document->path()),
                                    RoomDocument::IfMissing::StartEmpty));
        VERIFY_HAS(renameHall(*document).error().text, "left alone");
        QCOMPARE(files.read("rack.json"), text);
        QVERIFY(document->config().device("hall"));

        VERIFY_OK(editRoom(*document, replaceUnreadableRack()));
        QCOMPARE(files.list().size(), text.isEmpty() ? 1 : 2);
        QCOMPARE(files.read("rack-unreadable.json"), text);
        QCOMPARE(document->trouble(), "");
    }

    void followsTheFile()
    {
        const Scratch files;
        const auto document = std::move(*RoomDocument::open(RackPath::of(files.path("a/rack.json")),
                                                            RoomDocument::IfMissing::StartEmpty));
        document->watch();
        QCOMPARE(files.list(), QStringList());
        files.write("a/rack.json", hallText());
        QTRY_VERIFY(document->config().device("hall"));
        QVERIFY(QFile::rename(document->path(), files.path("a/rack.json~")));
        files.write("a/rack.json", hallText(R"("name": "Replaced")"));
        QTRY_COMPARE(document->config().device("hall")->name, "Replaced");
        files.write("a/rack.json", "{");
        QTRY_VERIFY(document->trouble().contains("line 1"));
        files.write("a/rack.json", hallText(R"("name": "In place")"));
        QTRY_COMPARE(document->config().device("hall")->name, "In place");
        QCOMPARE(document->trouble(), "");
    }

    void savesThroughASymlink()
    {
        SKIP_ON_WINDOWS("symlinks");
        const Scratch files;
        QVERIFY(QFile::link(files.write("real/rack.json", hallText()), files.path("link.json")));
        VERIFY_OK(renameHall(**RoomDocument::open(RackPath::of(files.path("link.json")))));
        VERIFY_HAS(files.read("real/rack.json"), "New");
    }

    void keepsSettingsOfAVideohubThatIsOff()
    {
        RoomDocument document;
        VERIFY_OK(edit(document, [](RackConfig &rack) {
            rack.videohub.listen = "127.0.0.1:9991";
            return Result<>();
        }));
        QCOMPARE(document.config().videohub.listen, "127.0.0.1:9991");
        QVERIFY(!document.config().videohub.enabled);
    }

    void placesAndRemovesDevices()
    {
        RackConfig rack;
        const Model *model = *findModel("VS-808");
        QCOMPARE(rack.unusedId("Main hall/2"), "main-hall-2");
        VERIFY_OK(rack.place({.id = "a", .model = model}, "tcp://rack.example:1"));
        QCOMPARE(rack.unusedId("A"), "a-2");
        VERIFY_HAS(rack.place({.id = "b", .model = model}, "tcp://RACK.example:1").error().text,
                   "needs its own number");
        VERIFY_OK(rack.place({.id = "b", .model = model, .machine = 2}, "tcp://rack.example:1"));
        QCOMPARE(rack.links.size(), 1);
        VERIFY_OK(rack.place({.id = "b", .model = model}, "sim"));
        QCOMPARE(rack.linkOf("b"), 1);
        rack.videohub.devices = {"a", "b"};
        rack.remove("A");
        QCOMPARE(rack.linkOf("b"), 0);
        QCOMPARE(rack.videohub.devices, {"b"});
    }

    void aCableMovesWithAllItsDevices()
    {
        RackConfig rack;
        const Model *model = *findModel("VS-808");
        VERIFY_OK(rack.place({.id = "a", .model = model}, "/dev/a"));
        VERIFY_OK(rack.place({.id = "b", .model = model, .machine = 2}, "/dev/a"));
        rack.links[0].settings.gap = 7ms;
        VERIFY_OK(rack.moveLink("b", "/dev/b"));
        QCOMPARE(rack.links.size(), 1);
        QCOMPARE(rack.links[0].port, "/dev/b");
        QCOMPARE(rack.links[0].settings.gap, 7ms);
    }

    void labelsNeverReplaceARackOrPreset()
    {
        const Scratch files;
        for (const QByteArray &text : {hallText(), hallText("oops"), presetText("P")}) {
            VERIFY_HAS(writeLabelFile(files.write("f", text), "a\n").error().text, "another name");
            QCOMPARE(files.read("f"), text);
        }
        files.write("f", "device,kind,number,label\nhall,input,1,rackpanel-rack\n");
        VERIFY_OK(writeLabelFile(files.path("f"), "a\n"));
        QCOMPARE(files.read("f"), "a\n");
    }
};

RACKPANEL_SUITE(RoomDocumentTest)

} // namespace rackpanel::test

#include "room_document_test.moc"
