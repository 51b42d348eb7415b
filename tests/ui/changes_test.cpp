#include "tests/support/preloaded_disk.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractItemView>
#include <QComboBox>

namespace rackpanel::test {

using namespace user;

/// Changing a room that is in service.
class ChangesTest : public QObject
{
    Q_OBJECT

    static QString listed(QWidget *parent)
    {
        return rows(find<QAbstractItemView>(parent)).join('|');
    }

    static QWidget *pickForDevice(const OpenWindow &app, const QString &id, const QString &item,
                                  const QString &title)
    {
        click(find(app.panel(id), "deviceMenu"));
        pick({item});
        return dialog(title);
    }

private slots:
    void usedByListsThePresets()
    {
        const Venue app;
        app.clickRelay(1, "more");
        pick({"Used By"});
        AWAIT_HAS(listed(dialog("Used By")), "The preset \"Show\"");
    }

    void findMatchesPresetsByWhatTheySet()
    {
        const Venue app;
        for (const auto &[text, count] :
             {std::pair("amplif", 1), std::pair("relay 2", 0), std::pair("input 5", 1)}) {
            app.window->session().controller()->setFilter(text);
            QCOMPARE(app.presets()->model()->rowCount(), count);
        }
    }

    void aSwapIsPreviewedAndDropsWhatIsStaged()
    {
        const Venue app;
        ui::WindowController &controller = *app.window->session().controller();
        controller.setTakeMode(true);
        app.clickRelay(1, "on");
        app.clickRelay(1, "more");
        pick({"Swap With"});
        QWidget *form = dialog("Swap Cables");
        choose(find<QComboBox>(form, "other"), "relay 4");
        AWAIT_HAS(listed(form), "\"Show\" follows");
        VERIFY_HAS(shown(form, "cautions"), "Stream Deck");
        QCOMPARE(controller.stage().size(), 1);
        click("Swap");
        QCOMPARE(app.seat().config().device("power")->label(LabelKind::Relay, 4), "Amplifier");
        QCOMPARE(controller.stage().size(), 0);
        QCOMPARE(app.power.switchings(), 0);
    }

    void aSmallerModelSaysWhatItBreaks()
    {
        const Venue app;
        app.files.write("presets/far.json", presetText("Far", R"("hall": {"routes": {"7": 1}})"));
        const QByteArray before = app.files.read("rack.json");
        choose(find<QComboBox>(pickForDevice(app, "hall", "Edit Device", "Edit Hall"), "model"),
               "VS-606");
        click("Save");
        const QString breaks = listed(dialog("Something Will Stop"));
        VERIFY_HAS(breaks, "The lock on Hall, output 8 is dropped.");
        VERIFY_HAS(breaks, "\"Far\" can no longer be recalled.");
        QVERIFY(!breaks.contains("Show"));
        click("Cancel");
        dialog("Edit Hall");
        QCOMPARE(app.files.read("rack.json"), before);
        click("Save");
        dialog("Something Will Stop");
        click("Save Anyway");
        QCOMPARE(app.seat().config().device("hall")->model->name, "VS-606");
    }

    void aRemovedDeviceComesBackFromItsNotice()
    {
        const Venue app;
        VERIFY_HAS(listed(pickForDevice(app, "power", "Remove Device", "Remove Device")),
                   "\"Show\"");
        click("Remove");
        QVERIFY(!app.seat().config().device("power"));
        click("Restore");
        QCOMPARE(app.seat().config().device("power")->locked, ChannelSet{8});
    }

    void aNewCardIsAskedWhetherItReplacesTheOld_data()
    {
        QTest::addColumn<QString>("answer");
        QTest::newRow("it does") << "replaces Power";
        QTest::newRow("it is new") << "is a new device";
    }

    void aNewCardIsAskedWhetherItReplacesTheOld()
    {
        QFETCH(const QString, answer);
        const Venue app;
        VERIFY_OK(app.editDevice("power", [](DeviceConfig &card) {
            card.interlocks = {{{1, 2}}};
        }));
        pickForDevice(app, "power", "Remove Device", "Remove Device");
        click("Remove");
        pick({"Rack", "Add Device"});
        QWidget *form = dialog("Add Device");
        type(find(form, "port"), app.power.port());
        choose(find<QComboBox>(form, "model"), "K8090");
        type(find(form, "name"), "Power");
        click("Add");
        choose(find<QComboBox>(dialog("Is It a Replacement"), "replaces"), answer);
        click("Add");
        QTRY_COMPARE(app.seat().config().devices().size(), 2);
        const DeviceConfig &card = *app.seat().config().devices().last();
        const bool replaces = answer.startsWith("replaces");
        QCOMPARE(card.id, replaces ? "power" : "power-2");
        QCOMPARE(card.interlockOf(1) != nullptr, replaces);
        QCOMPARE(card.label(LabelKind::Relay, 1), replaces ? "Amplifier" : "");
    }

    void detectFillsInAnEditedDevice()
    {
        const Cable cable("VS-606", {3});
        OpenWindow app;
        app.open(cable.link(R"({"id": "hall", "model": "VS-606", "inputs": {"1": "Desk"}})"));
        QWidget *form = pickForDevice(app, "hall", "Edit Device", "Edit hall");
        click("Detect");
        dialog("Detect on");
        click("Use");
        await([form] { return front() == form; }, "the form");
        click("Save");
        QCOMPARE(app.seat().config().device("hall")->machine, 3);
        QCOMPARE(app.seat().config().device("hall")->label(LabelKind::Input, 1), "Desk");
    }

    void anEarlierVersionUndoesARename()
    {
        const Venue app(R"("schedule": [{"at": "3:00", "date": "2001-01-01", "recall": "Show"}])");
        clickRow(app.presets(), "Show");
        pick({"Presets", "Rename"});
        dialog("Rename Preset");
        type("Gala");
        click("Rename");
        QCOMPARE(app.seat().config().schedule[0].recall, "Gala");
        pick({"File", "Earlier Versions"});
        QWidget *form = dialog("Earlier Versions");
        AWAIT_HAS(listed(form), R"(Renamed the preset "Show" to "Gala")");
        press(Qt::Key_Down);
        click("Restore");
        QCOMPARE(app.seat().config().schedule[0].recall, "Show");
        QCOMPARE(rows(app.presets()), {"Show"});
    }

    void aRemovedEntryComesBackFromItsNotice()
    {
        const Venue app(R"("schedule": [{"at": "3:00", "date": "2001-01-01", "recall": "Show"}])");
        pick({"Rack", "Schedule"});
        auto *entries = find<QAbstractItemView>(dialog("Schedule"), "entries");
        entries->setCurrentIndex(entries->model()->index(0, 0));
        click("Remove");
        QCOMPARE(app.seat().config().schedule.size(), 0);
        click("Close");
        click("Restore");
        QCOMPARE(app.seat().config().schedule.size(), 1);
    }

    void theWindowSwitchesWhileASaveHangs()
    {
        SKIP_ON_WINDOWS("a preloaded library");
        if (!OpenWindow::isHeld())
            QSKIP("The disk can be slowed only for another process.");
        const PreloadedDisk disk;
        const Venue app;
        pick({"Rack", "Name the Rack"});
        QWidget *form = dialog("Name the Rack");
        type("Aula");
        disk.block();
        point(find(form, "accept"), {5, 5}, Mouse::HastyClick);
        QTRY_VERIFY(disk.isReached());
        form->close();
        QWidget *on = find(&app.relay(2), "on");
        point(on, {5, 5}, Mouse::Press);
        QTest::mouseRelease(on, Qt::LeftButton, {}, {5, 5});
        QTRY_COMPARE(app.power.card().relaysOn(), ChannelSet{2});
        disk.release();
        QTRY_COMPARE(app.seat().config().name, "Aula");
    }

    void aLockShowsWhileItIsBeingSaved()
    {
        SKIP_ON_WINDOWS("a preloaded library");
        if (!OpenWindow::isHeld())
            QSKIP("The disk can be slowed only for another process.");
        const PreloadedDisk disk;
        const Venue app;
        ui::WindowController &controller = *app.window->session().controller();
        disk.block();
        controller.setLocked("hall", 2, true);
        controller.request({{"hall", 2, Route{7}}});
        AWAIT_HAS(app.notice(), "Locked");
        // Each change in the rack withdraws the notices that no longer hold.
        controller.request({{"hall", 1, Route{4}}});
        QTRY_COMPARE(app.seat().device("hall").reading(1).confirmed, 4);
        QCOMPARE(app.seat().config().device("hall")->locked, ChannelSet{8});
        AWAIT_HAS(app.notice(), "Locked");
        QVERIFY(app.cell("hall", 7, 2).data(Qt::AccessibleTextRole).toString().contains("locked"));
        disk.release();
        QTRY_COMPARE(toText(app.seat().config().device("hall")->locked), "2, 8");
        QCOMPARE(app.hall.switcher().route(2), 2);
    }
};

RACKPANEL_SUITE(ChangesTest)

} // namespace rackpanel::test

#include "changes_test.moc"
