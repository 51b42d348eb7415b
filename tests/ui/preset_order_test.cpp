#include "core/storage/storage.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractItemView>
#include <QCheckBox>
#include <QDir>
#include <QLineEdit>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// Groups, order and asking first, and what happens when a preset changes under the window.
class PresetOrderTest : public QObject
{
    Q_OBJECT

    static void add(const OpenWindow &app, const QByteArray &name, const QByteArray &keys = {})
    {
        app.files.write("presets/" + name.toLower() + ".json",
                        presetText(name, R"("power": {"relays": {"2": "on"}})")
                            .replace(R"("name")", keys + R"("name")"));
        app.seat().presets().refreshNow();
    }

    static QString listed(const OpenWindow &app) { return rows(app.presets()).join(", "); }

    /// Drops the row on the upper half of row `gap`.
    static void drag(const OpenWindow &app, int row, int gap)
    {
        QAbstractItemView *list = app.presets();
        const auto rectOf = [list](int at) {
            return list->visualRect(list->model()->index(at, 0));
        };
        const QPoint to = gap < list->model()->rowCount()
                              ? rectOf(gap).topLeft() + QPoint(90, 2)
                              : rectOf(gap - 1).bottomLeft() + QPoint(90, 4);
        point(list->viewport(), rectOf(row).topLeft() + QPoint(20, 9), Mouse::Press);
        point(list->viewport(), to, Mouse::Hover);
        point(list->viewport(), to, Mouse::Release);
    }

private slots:
    void draggingSetsTheOrderAndTheGroup()
    {
        Venue app;
        add(app, "Alpha", R"("group": "Day", /* mine */ )");
        add(app, "Beta", R"("group": "day", )");
        add(app, "Late", R"("group": "Night", )");
        QCOMPARE(listed(app), "Day, Alpha, Beta, Night, Late, Other, Show");
        drag(app, 2, 1);
        QCOMPARE(listed(app), "Day, Beta, Alpha, Night, Late, Other, Show");
        drag(app, 6, 4);
        QCOMPARE(listed(app), "Day, Beta, Alpha, Night, Show, Late");
        drag(app, 3, 1);
        QCOMPARE(listed(app), "Night, Show, Late, Day, Beta, Alpha");
        drag(app, 1, 6);
        QCOMPARE(listed(app), "Night, Late, Day, Beta, Alpha, Show");
        press(Qt::ALT | Qt::Key_Up);
        QCOMPARE(listed(app), "Night, Late, Day, Beta, Show, Alpha");

        VERIFY_HAS(app.files.read("presets/alpha.json"), "/* mine */");
        QVERIFY(!QDir(app.files.path("deleted-presets")).exists());
        click("Buttons");
        click("Presets");
        QCOMPARE(rows(find<QAbstractItemView>(front(), "presetKeys")).join(", "),
                 "Night, Late, Day, Beta, Show, Alpha");
        clickRow(find<QAbstractItemView>(front(), "presetKeys"), "Day");
        app.catchUp();
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

    void anOperatorCannotDrag()
    {
        const Venue app;
        add(app, "Alpha");
        app.window->setOperatorMode(true);
        drag(app, 1, 0);
        press(Qt::ALT | Qt::Key_Up);
        QCOMPARE(listed(app), "Alpha, Show");
    }

    void aDoubleClickOnAHeadingRecallsNothing()
    {
        Venue app;
        add(app, "Alpha", R"("group": "Day", )");
        clickRow(app.presets(), "Show");
        clickRow(app.presets(), "Day", Mouse::DoubleClick);
        app.catchUp();
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

    void aPresetThatAsksIsRecalledOnlyAfterAYes()
    {
        Venue app;
        clickRow(app.presets(), "Show");
        pick({"Presets", "Edit"});
        type(find(dialog("Edit Preset"), "group"), "Stage");
        click("Ask before recalling");
        click("Save");
        VERIFY_HAS(app.files.read("presets/show.json"), R"("confirm": true)");
        QCOMPARE(listed(app), "Stage, Show");

        press(Qt::CTRL | Qt::Key_1);
        dialog("Recall Preset");
        press(Qt::Key_Return);
        clickRow(app.presets(), "Show", Mouse::DoubleClick);
        dialog("Recall Preset");
        app.catchUp();
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
        click("Recall");
        QTRY_COMPARE(app.hall.routes(), "5 5 3 4 5 6 7 8");
    }

    void aYesDoesNotCoverAnEditMadeMeanwhile()
    {
        Venue app;
        add(app, "Alpha", R"("confirm": true, )");
        clickRow(app.presets(), "Alpha", Mouse::DoubleClick);
        dialog("Recall Preset");
        app.files.write("presets/alpha.json",
                        app.files.read("presets/alpha.json").replace(R"("2")", R"("7")"));
        click("Recall");
        AWAIT_HAS(app.notice(), "its file changed");
        app.catchUp();
        QCOMPARE(app.power.switchings(), 0);
    }

    void anEditorDoesNotSaveOverAnOutsideEdit_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("preset") << presetText("Up", R"("power": {"relays": {"1": "on"}})");
        QTest::newRow("sequence") << sequenceText("Up", {"power 1 on", "1h"});
    }

    void anEditorDoesNotSaveOverAnOutsideEdit()
    {
        QFETCH(const QByteArray, text);
        const Venue app;
        app.files.write("presets/up.json", text);
        clickRow(app.presets(), "Up");
        pick({"Presets", "Edit"});
        QWidget *editor = dialog("Edit");
        const QByteArray theirs = QByteArray(text).replace(R"("on")", R"("off")");
        app.files.write("presets/up.json", theirs);
        for (int attempt = 0; attempt < 2; ++attempt) {
            click("Save");
            VERIFY_HAS(shown(editor, "error"), "changed outside");
        }
        type(find(editor, "name"), "Mine");
        click("Save");
        QCOMPARE(app.files.read("presets/up.json"), theirs);
        VERIFY_HAS(app.files.read("presets/mine.json"), R"("on")");
    }

    void anEditorKeepsAnOrderThatWasSetMeanwhile()
    {
        const Venue app;
        clickRow(app.presets(), "Show");
        pick({"Presets", "Edit"});
        QWidget *editor = dialog("Edit");
        app.files.write(
            "presets/show.json",
            app.files.read("presets/show.json").replace(R"("name")", R"("order": 7, "name")"));
        click(button(editor, "Ask before recalling"));
        click("Save");
        VERIFY_HAS(app.files.read("presets/show.json"), R"("order": 7)");
        VERIFY_HAS(app.files.read("presets/show.json"), R"("confirm": true)");
    }

    void aDeletedPresetIsNoLongerStaged()
    {
        Venue app;
        app.files.write("presets/up.json", sequenceText("Up", {"power 3 on", "1h"}));
        click("Take Mode");
        for (const char *name : {"Show", "Up"})
            clickRow(app.presets(), name, Mouse::DoubleClick);
        app.clickCell("hall", 7, 2);
        button(front(), "Take 4");
        QVERIFY(QFile::remove(app.files.path("presets/up.json")));
        AWAIT_HAS(app.notice(), R"("Up" is no longer staged. It was deleted)");
        clickRow(app.presets(), "Show");
        pick({"Presets", "Delete"});
        click("Take 1");
        app.settle();
        QCOMPARE(app.hall.routes(), "1 7 3 4 5 6 7 8");
        QCOMPARE(app.power.switchings(), 0);
    }

    void aClickThatUnstagesASequenceSaysSo()
    {
        const Venue app;
        app.files.write("presets/down.json",
                        sequenceText("Down", {"hall 1 2", "1h", "power 1 off"}));
        click("Take Mode");
        clickRow(app.presets(), "Down", Mouse::DoubleClick);
        app.clickCell("hall", 7, 1);
        AWAIT_HAS(app.notice(), R"("Down" is no longer staged)");
    }

    void whatADeletedPresetHadReplacedIsStagedAgain_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("preset") << presetText("Up", R"("hall": {"routes": {"1": 2}})");
        QTest::newRow("sequence") << sequenceText("Up", {"hall 1 2", "1h", "power 1 off"});
    }

    void whatADeletedPresetHadReplacedIsStagedAgain()
    {
        QFETCH(const QByteArray, text);
        Venue app;
        app.files.write("presets/up.json", text);
        click("Take Mode");
        for (const char *name : {"Show", "Up"})
            clickRow(app.presets(), name, Mouse::DoubleClick);
        QVERIFY(QFile::remove(app.files.path("presets/up.json")));
        AWAIT_HAS(app.notice(), R"("Up" is no longer staged)");
        click("Take 3");
        QTRY_COMPARE(app.hall.routes(), "5 5 3 4 5 6 7 8");
    }

    void takeSendsNothingIfAStagedPresetHasJustChanged()
    {
        Venue app;
        click("Take Mode");
        press(Qt::CTRL | Qt::Key_1);
        app.clickCell("hall", 7, 4);
        app.files.write("presets/show.json",
                        presetText("Show", R"("power": {"relays": {"2": "on"}})"));
        app.window->session().controller()->take();
        VERIFY_HAS(app.notice(), "Nothing was sent");
        app.catchUp();
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

    void anEditOfTheDevicesDropsOnlyWhatNoLongerFitsAndSaysSo()
    {
        const Venue app;
        const auto edit = [&app](const std::function<void(RackConfig &)> &change) {
            VERIFY_OK(app.edit([&change](RackConfig &config) {
                change(config);
                return Result<>();
            }));
        };
        app.files.write("presets/up.json", sequenceText("Up", {"power 3 on", "1h"}));
        click("Take Mode");
        clickRow(app.presets(), "Up", Mouse::DoubleClick);
        app.clickCell("hall", 7, 2);
        edit([](RackConfig &config) {
            config.device("power")->setLabel(LabelKind::Relay, 3, "Fan");
            config.remove("hall");
        });
        AWAIT_HAS(app.notice(), "no longer fit were dropped: 1");
        AWAIT_HAS(shown(front(), "sequence"), "Staged");
        edit([](RackConfig &config) { config.device("power")->id = "mains"; });
        AWAIT_HAS(app.notice(), R"("Up" is no longer staged)");
        QTRY_COMPARE(shown(front(), "sequence"), "");
    }
};

RACKPANEL_SUITE(PresetOrderTest)
#include "preset_order_test.moc"
