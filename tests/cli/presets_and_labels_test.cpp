#include "tests/cli/venue.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// Each test runs directly and through a holder, and expects the same of both.
class PresetsAndLabelsTest : public QObject
{
    Q_OBJECT

    static QByteArray talk()
    {
        return presetText("Talk", R"("hall": {"routes": {"1": 2, "3": 3}},
                                     "power": {"relays": {"3": "on"}})");
    }

private slots:
    void initTestCase_data() { Venue::addWays(); }

    void savesAndRecalls()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.video.switcher(2).press(0, 2);
        QCOMPARE(venue.run("save \"Film night\" --only foyer --only power:fan,4").text(),
                 "Saved \"Film night\" as " + venue.files.path("presets/film-night.json") + '\n');
        QCOMPARE(venue.run("presets").text(), "Film night\n");
        venue.video.switcher(2).press(5, 2);
        venue.card().setButton(3, true);
        venue.card().setButton(5, true);
        QCOMPARE(venue.run("recall \"film night\" --dry-run").text(),
                 "foyer, output 2 (Bar): input 5 -> off\npower, relay 3 (Fan): on -> off\n");
        QCOMPARE(venue.commands(), 0);

        const Ending recalled = venue.run("recall \"film night\"");
        QCOMPARE(recalled.text().count('\n'), 8);
        QCOMPARE(recalled.status, 0);
        QCOMPARE(venue.video.routes(2), "1 0 3 4 5 6");
        QCOMPARE(venue.relaysOn(), "5");
    }

    void overwritesOnlyWhenForced()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.files.write("presets/talk.json", talk());
        VERIFY_FAILS(venue.run("save talk"), 2, "Add --force");
        QCOMPARE(venue.files.read("presets/talk.json"), talk());
        QCOMPARE(venue.run("save talk --force --settings").status, 0);
        for (const char *key : {"\"hall\"", "\"foyer\"", "\"delays\"", "\"buttons\""})
            VERIFY_HAS(venue.files.read("presets/talk.json"), key);
        QCOMPARE(venue.files.read("deleted-presets/talk.json"), talk());
    }

    void recallsAFileOrNothingOfIt()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.files.write("presets/other.json", presetText("Other"));
        VERIFY_FAILS(venue.run("recall Othr"), 2, "Choose from: Other.");
        VERIFY_FAILS(venue.run("recall -", talk().replace("\"3\": 3", "\"3\": 9")), 2,
                     "no input 9");
        venue.files.write("mailed.json", talk().replace("relays", "relais"));
        VERIFY_FAILS(venue.run("recall mailed.json"), 2, "mailed.json, line 2: ");
        QCOMPARE(venue.commands(), 0);
        venue.files.write("mailed.json", talk());
        QCOMPARE(venue.run("recall mailed.json --device power").text(),
                 "power, relay 3 (Fan): on\n");
        QCOMPARE(venue.relaysOn(), "3");
        QCOMPARE(venue.video.switchings(), 0);
    }

    void anUnpluggedDeviceStopsNoOther()
    {
        QFETCH_GLOBAL(const bool, held);
        Venue venue(held);
        venue.power.removePort();
        const Ending recalled = venue.run("recall -", talk());
        QCOMPARE(recalled.status, 1);
        VERIFY_HAS(recalled.err, "power: relay 3 (Fan) failed. ");
        VERIFY_HAS(recalled.err, venue.power.port());
        QCOMPARE(venue.video.routes(), "2 2 3 4 5 6 7 8");

        const Ending saved = venue.run("save Half");
        QCOMPARE(saved.status, 1);
        VERIFY_HAS(saved.err, "power was left out");
        VERIFY_HAS(venue.files.read("presets/half.json"), "foyer");
        QVERIFY(!venue.files.read("presets/half.json").contains("power"));
        VERIFY_FAILS(venue.run("save None --device power"), 1, "nothing was saved");
        QCOMPARE(venue.files.list("presets"), {"half.json"});
    }

    void managesPresetsWithoutTheHardware()
    {
        QFETCH_GLOBAL(const bool, held);
        Venue venue(held);
        venue.video.removePort();
        venue.power.removePort();
        venue.edit(R"("K8090")", R"("K8090", "actions": {"8": {"recall": "Talk"}})");
        const QString folder = venue.files.path("presets/");
        QCOMPARE(venue.run("presets import -", talk()).text(),
                 "Imported as " + folder + "talk.json\n");
        VERIFY_FAILS(venue.run("presets import -", talk()), 2, "already");
        QCOMPARE(venue.run("presets rename talk Speech").text(),
                 "Renamed. The file is " + folder + "speech.json\n");
        VERIFY_HAS(venue.files.read("rack.json"), R"("recall": "Speech")");
        QCOMPARE(venue.run("presets duplicate speech Copy").text(),
                 "Copied to " + folder + "copy.json\n");
        QCOMPARE(venue.run("presets export copy out.json").text(), "Exported to out.json\n");
        QCOMPARE(venue.files.read("out.json"), venue.files.read("presets/copy.json"));
        VERIFY_FAILS(venue.run("presets export speech out.json"), 2, "Add --force");
        QCOMPARE(venue.run("presets export speech out.json --force").status, 0);
        for (const QString precious : {"rack.json", "presets/copy.json"})
            VERIFY_FAILS(venue.run("presets export speech --force " + precious), 2, "another name");

        const Ending deleted = venue.run("presets delete speech --force");
        QCOMPARE(deleted.status, 0);
        VERIFY_HAS(deleted.err, "Button 8 of power, which recalls \"Speech\"");
        VERIFY_HAS(venue.files.read("deleted-presets/speech.json"), "Speech");
        venue.files.write("presets/broken.json", "{");
        const Ending listed = venue.run("presets --json");
        QCOMPARE(listed.out,
                 R"({"presets": [{"name": "Copy", "file": )" + ('"' + folder) + "copy.json\"}]}\n");
        VERIFY_HAS(listed.err, "broken.json, line 1");
    }

    void aRunningTimerIsSavedWhole()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("timer 1 --for 90").status, 0);
        QCOMPARE(venue.run("save T --only power:1").status, 0);
        // Only a holder knows what it was started with.
        VERIFY_HAS(venue.files.read("presets/t.json").replace(' ', ""),
                   held ? R"("timer":90)" : R"("timer":5)");
    }

    void importsAndExportsLabels()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        const QByteArray before = venue.files.read("rack.json");
        const QByteArray csv = "Device;Kind;Number;Label\r\npower;relay;01;=Amp\r\n";
        VERIFY_FAILS(venue.run("labels import -", csv + "power;relay;9;Nine"), 2,
                     "standard input, line 3: ");
        const QString change = "power, relay 1: \"=Amp\", was \"\"\n";
        QCOMPARE(venue.run("labels import - --dry-run", csv).text(), change);
        QCOMPARE(venue.files.read("rack.json"), before);
        QCOMPARE(venue.run("labels import -", csv).text(), change);
        QCOMPARE(venue.run("relay on =amp").status, 0);
        QCOMPARE(venue.relaysOn(), "1");

        VERIFY_HAS(venue.run("labels export - --device power").text(),
                   "device,kind,number,label\npower,relay,1,'=Amp\npower,relay,2,\n");
        QCOMPARE(venue.run("labels export labels.csv").text(), "");
        QCOMPARE(venue.run("labels import labels.csv").text(), "No label differs.\n");
        VERIFY_FAILS(venue.run("labels export rack.json"), 2, "another name");
    }

    void labelsPrintSafelyInAnyLocale()
    {
        QFETCH_GLOBAL(const bool, held);
        qputenv("LANG", "C");
        qputenv("LC_ALL", "C");
        const auto restore = qScopeGuard([] { qputenv("LC_ALL", "C.UTF-8"); });
        const Venue venue(held);
        venue.edit("Bar", "Bühne 舞台");
        venue.edit("Lectern", R"(a\u001b[2J\nb\u009b)");
        QCOMPARE(venue.run("route 3 \"BÜHNE 舞台\"").text(),
                 "foyer, output 2 (Bühne 舞台): input 3\n");
        VERIFY_HAS(venue.run("status --device foyer").text(),
                   "  1             1\n  2 Bühne 舞台  3\n");
        const QString safe = "(a\uFFFD[2J b\uFFFD)";
        VERIFY_HAS(venue.run("route 1 projector").out, safe);
        VERIFY_FAILS(venue.run("route x projector --device hall"), 2, safe);
        venue.files.write("Café.json", presetText("\\u001b[2Jé"));
        VERIFY_HAS(venue.run("presets import Café.json").text(), "presets/2jé.json\n");
        VERIFY_HAS(venue.run("presets --json").text(), "\"name\": \"\\u001b[2Jé\"");
    }

    void takesOtherToolsFiles()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.files.write("Gala.txt", "INPUT LABELS:\n0 Desk PC\n\nVIDEO OUTPUT ROUTING:\n0 3\n\n");
        VERIFY_FAILS(venue.run("labels import Gala.txt"), 2, "--device with one of: hall, foyer.");
        VERIFY_HAS(venue.run("labels import Gala.txt --device foyer").text(), "foyer, input 1: ");
        VERIFY_FAILS(venue.run("presets import Gala.txt"), 2, "--device with one of: hall, foyer.");
        QCOMPARE(venue.run("presets import Gala.txt --device foyer").status, 0);
        QCOMPARE(venue.commands(), 0);
        QCOMPARE(venue.run("recall Gala").status, 0);
        QCOMPARE(venue.video.switcher(2).route(1), 4);

        const Ending misnamed = venue.run("labels export out.xlsx");
        QCOMPARE(misnamed.status, 0);
        VERIFY_HAS(misnamed.err, "holds CSV");
        venue.files.write("book.xlsx", "PK\3\4 cells");
        VERIFY_FAILS(venue.run("labels export book.xlsx"), 2, "is a workbook");
        QCOMPARE(venue.files.read("book.xlsx"), "PK\3\4 cells");
    }
};

RACKPANEL_SUITE(PresetsAndLabelsTest)

} // namespace rackpanel::test

#include "presets_and_labels_test.moc"
