#include "tests/support/preset_parts.h"
#include "tests/support/stored_room.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QProgressBar>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class PresetsTest : public QObject
{
    Q_OBJECT

    static QString firstPresetSpoken(const OpenWindow &app)
    {
        return app.presets()->model()->index(0, 0).data(Qt::AccessibleTextRole).toString();
    }

    static Preset stored(const OpenWindow &app, const QString &name)
    {
        return *StoredRoom(app.files.path("rack.json")).find(name);
    }

private slots:
    void previewThenRecallThenMark()
    {
        Venue app;
        const QAbstractItemModelTester tester(app.presets()->model());
        clickRow(app.presets(), "Show");
        QCOMPARE(app.preview(), "Hall\nProjector: input 1 → Camera\noutput 2: input 2 → Camera\n"
                                "Power\nAmplifier: off → on");
        QCOMPARE(app.cellState("hall", 5, 1), "not routed, in the selected preset");
        QCOMPARE(app.relay(1).noteText(), "preset: on");
        QVERIFY(!app.isBusy());

        click("Recall");
        app.settle();
        QCOMPARE(app.hall.heard(), "00 81 85 00 82 85");
        QCOMPARE(firstPresetSpoken(app), "Show, matches the rack");
        app.power.card().setButton(1, true);
        QTRY_COMPARE(firstPresetSpoken(app), "Show");
    }

    void savesWhatIsTickedAsTheDeviceHasItNow()
    {
        Venue app;
        app.hall.switcher().press(7, 3);
        click("Save Current");
        QWidget *editor = dialog("Save Current State");
        type("show");
        click("Save");
        VERIFY_HAS(shown(editor, "error"), "already");

        type(find(editor, "name"), "../Q&A: <b>1/2</b>");
        clickRow(find<QTreeWidget>(editor), "output 2");
        click("Save");
        const Preset preset = stored(app, "../Q&A: <b>1/2</b>");
        QCOMPARE(preset.parts.size(), 1);
        QCOMPARE(preset.parts[0].routes.values(), QList({1, 7, 4, 5, 6, 7, 8}));
        QVERIFY(rows(app.presets()).contains(preset.name));
    }

    void unknownStateIsLeftOutAndNamed()
    {
        Venue app;
        app.hall.switcher().setPlugged(false);
        press(Qt::CTRL | Qt::Key_S);
        VERIFY_HAS(shown(dialog("Save Current State"), "notes"), "Hall");
        type("Half");
        clickRow(find<QTreeWidget>(front()), "Power");
        click("Save");
        QVERIFY(!partOf(stored(app, "Half"), "hall"));
        QVERIFY(partOf(stored(app, "Half"), "power"));
    }

    void failedItemsAreNamedAndRetried()
    {
        Venue app;
        app.power.card().setPlugged(false);
        clickRow(app.presets(), "Show", Mouse::DoubleClick);
        find<QProgressBar>(front());
        app.settle();
        AWAIT_HAS(app.notice(), "2 of 3 confirmed");
        AWAIT_HAS(app.notice(), "relay 1 (Amplifier) failed");

        app.power.card().setPlugged(true);
        QTRY_COMPARE(app.relay(1).stateText(), "off");
        app.hall.forget();
        click("Take Mode");
        click("Retry Failed");
        QCOMPARE(app.relay(1).noteText(), "staged: on");
        click("Take 1");
        QTRY_COMPARE(app.relay(1).stateText(), "ON");
        QCOMPARE(app.hall.heard(), "");
    }

    void brokenPresetIsListedButNotRecalled()
    {
        Venue app;
        app.files.write("presets/bad.json",
                        presetText("Bad", R"("hall": {"routes": {"1": 2, "9": 1}})"));
        QTRY_COMPARE(rows(app.presets()), QStringList({"Bad", "Show"}));
        clickRow(app.presets(), "Bad", Mouse::DoubleClick);
        VERIFY_HAS(app.preview(), "output 9");
        QVERIFY(!button(front(), "Recall")->isEnabled());
        QVERIFY(!app.isBusy());
        QCOMPARE(app.hall.heard(), "");
    }

    void updateTakesValuesAndKeepsCoverage()
    {
        Venue app;
        app.hall.switcher().press(7, 2);
        clickRow(app.presets(), "Show");
        pick({"Presets", "Update from the Rack"});
        AWAIT_HAS(app.notice(), "is updated");
        QCOMPARE(partOf(stored(app, "Show"), "hall")->routes.values(), QList({1, 7}));
        QCOMPARE(app.files.list("deleted-presets").size(), 1);
    }

    void choresWorkWithTheHardwareUnplugged()
    {
        OpenWindow app;
        app.files.write("presets/a.json", presetText("A", R"("power": {"relays": {"1": "on"}})"));
        app.open(R"({"port": "/no/such/port", "devices": [{"id": "power", "model": "K8090"}]})");

        clickRow(app.presets(), "A");
        pick({"Presets", "Edit"});
        auto *tree = find<QTreeWidget>(dialog("Edit Preset"));
        const QModelIndex value = tree->model()->index(1, 1, tree->model()->index(0, 0));
        point(tree->viewport(), tree->visualRect(value).center());
        type("2m");
        press(Qt::Key_Tab);
        click("Save");
        QCOMPARE(stored(app, "A").parts[0].relays[2].time.value_or(0s).count(), 120'000);

        pick({"Presets", "Duplicate"});
        QCOMPARE(rows(app.presets()).size(), 2);
        pick({"Presets", "Export"});
        pickFile("Export Preset", app.files.path("mail.json"));
        QTRY_COMPARE(app.files.read("mail.json"), app.files.read("presets/a.json"));

        pick({"Presets", "Delete"});
        QVERIFY(!rows(app.presets()).contains("A"));
        click("Restore");
        QCOMPARE(stored(app, "A").parts[0].relays.size(), 2);

        pick({"Presets", "Import"});
        pickFile("Import Preset", app.files.path("mail.json"));
        QTRY_COMPARE(rows(app.presets()).size(), 3);
    }

    void labelsAreImportedAfterAPreviewAndExportedInert()
    {
        Venue app;
        const QString path =
            app.files.write("in.csv", "Device;Kind;Number;Label\nhall;input;05;=1+1\n");
        pick({"File", "Import Labels"});
        pickFile("Import Labels", path);
        QCOMPARE(rows(find<QTreeWidget>(dialog("Import Labels"))),
                 {"Hall | input 5 | Camera | =1+1"});
        QCOMPARE(app.seat().config().device("hall")->label(LabelKind::Input, 5), "Camera");
        click("Import");
        QCOMPARE(app.seat().config().device("hall")->label(LabelKind::Input, 5), "=1+1");

        pick({"File", "Export Labels"});
        pickFile("Export Labels", app.files.path("out.csv"));
        AWAIT_HAS(QString(app.files.read("out.csv")), "hall,input,5,'=1+1");
    }

    void aVideohubDumpGivesLabelsAndAPresetToAChosenDevice()
    {
        OpenWindow app;
        app.open(
            R"({"port": "sim", "devices": [{"id": "hall", "model": "VS-808"}, {"id": "foyer", "model": "VS-606", "machine": 2}]})");
        const QString path = app.files.write(
            "Gala.txt", "INPUT LABELS:\n0 Desk PC\n\nVIDEO OUTPUT ROUTING:\n0 3\n\n");
        pick({"File", "Import Labels"});
        pickFile("Import Labels", path);
        QWidget *preview = dialog("Import Labels");
        QCOMPARE(rows(find<QTreeWidget>(preview)), {"hall | input 1 |  | Desk PC"});
        choose(find<QComboBox>(preview), "foyer");
        QCOMPARE(rows(find<QTreeWidget>(preview)), {"foyer | input 1 |  | Desk PC"});
        click("Import");
        QCOMPARE(app.seat().config().device("foyer")->label(LabelKind::Input, 1), "Desk PC");
        QCOMPARE(app.seat().config().device("hall")->label(LabelKind::Input, 1), "");

        pick({"Presets", "Import"});
        pickFile("Import Preset", path);
        choose(find<QComboBox>(dialog("Import Routes")), "foyer");
        click("Import");
        QCOMPARE(partOf(*app.seat().presets().index().find("Gala"), "foyer")->routes,
                 (QMap<int, int>{{1, 4}}));
        QCOMPARE(app.seat().device("foyer").reading(1).confirmed, 1);

        pick({"File", "Export Labels"});
        pickFile("Export Labels", app.files.path("out.xlsx"));
        AWAIT_HAS(app.notice(), "holds CSV");
    }
};

RACKPANEL_SUITE(PresetsTest)
#include "presets_test.moc"
