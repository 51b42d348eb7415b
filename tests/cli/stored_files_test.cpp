#include "core/config/rack_path.h"
#include "core/storage/storage.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class StoredFilesTest : public QObject
{
    Q_OBJECT

private slots:
    void allThatVersion3StoresForARackOpens()
    {
        const Scratch files;
        const auto fixture = [](const QString &name) {
            return *readFile(FIXTURES_DIR "/v3/lecture-hall/" + name);
        };
        for (const char *name :
             {"rack.json", "rack.json.schedule", "presets/all-off.json", "presets/warm-up.json"})
            files.write(name, fixture(name));
        for (const QString kind : {"keys", "alerts"})
            files.write(dataFileOf(RackPath::of(files.path("rack.json")).file, kind, ".json"),
                        fixture(kind + ".json"));
        const auto listed = [&files](const QString &what) {
            return rackctl("--rack rack.json --json " + what, files.path()).text();
        };

        const QString presets = listed("presets");
        VERIFY_HAS(presets, R"(warm-up.json", "group": "Lectern"}, {"name": "All off")");
        VERIFY_HAS(presets, R"(all-off.json", "group": "Lectern", "confirm": true}]})");
        QVERIFY2(!presets.contains("[stderr]"), qPrintable(presets));
        VERIFY_HAS(listed("keys"), R"({"name": "Podium", "may": "recall", "group": "Lectern")");
        VERIFY_HAS(listed("alerts"), "That step met a lock");
        VERIFY_HAS(listed("schedule"), R"("paused": true)");
    }
};

RACKPANEL_SUITE(StoredFilesTest)

} // namespace rackpanel::test

#include "stored_files_test.moc"
