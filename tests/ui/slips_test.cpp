#include "core/base/text.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QLineEdit>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// A slip that would cut a load or lose work is caught first. Any other can be taken back.
class SlipsTest : public QObject
{
    Q_OBJECT

    static void typeKeys(const QByteArray &keys)
    {
        for (const char key : keys)
            QTest::keyClick(front()->windowHandle(), key);
    }

    static QString undoText(const OpenWindow &app)
    {
        return button(app.window.get(), "Undo")->toolTip();
    }

    static void undo(const OpenWindow &app)
    {
        app.settle();
        press(Qt::CTRL | Qt::Key_Z);
    }

    static void rename(const OpenWindow &app, const QString &label)
    {
        app.grid("hall").setFocus();
        app.grid("hall").setCurrentIndex(app.cell("hall", 1, 2));
        press(Qt::Key_F2);
        type(label);
        press(Qt::Key_Return);
        press(Qt::Key_Escape);
    }

    static QString labelOf(const OpenWindow &app)
    {
        return app.seat().config().device("hall")->label(LabelKind::Output, 2);
    }

private slots:
    void aTimerAsksBeforeItShortensARunningLoad()
    {
        Venue app;
        app.clickRelay(1, "on");
        app.settle();
        app.clickRelay(1, "timer");
        VERIFY_HAS(shown(dialog("It Is Running"), {}), "off after 5s");
        press(Qt::Key_Return);
        app.clickRelay(1, "more");
        pick({"Pulse for 0.5s"});
        dialog("It Is Running");
        click("Cancel");
        app.settle();
        QCOMPARE(toText(app.power.card().relaysOn() - app.power.card().runningTimers()), "1");

        app.seat().submit({.changes = {{"power", 2, StartTimer{2h}}}});
        AWAIT_HAS(app.relay(2).stateText(), ":");
        app.clickRelay(2, "timer");
        click("Start Timer");
        AWAIT_HAS(app.relay(2).stateText(), "ON  0:0");
        app.settle();
        // To start it again takes nothing from the load.
        app.clickRelay(2, "timer");
        QVERIFY(!isDialogOpen());
    }

    void aStagedTimerAndANewLimitAskToo()
    {
        const Venue app;
        click("Take Mode");
        app.clickRelay(2, "timer");
        app.seat().submit({.changes = {{"power", 2, SwitchRelay{true}}}});
        app.settle();
        click("Take 1");
        dialog("It Is Running");
        click("Cancel");

        click(find(app.panel("power"), "cardSettings"));
        type(find(app.window.get(), "limit2"), "8");
        click("Apply");
        VERIFY_HAS(shown(dialog("It Is Running"), {}), "off after 8s");
        click("Cancel");
        app.settle();
        QVERIFY(app.power.card().runningTimers().isEmpty());
    }

    void undoDoesNotPassOverWhatItCannotTakeBack()
    {
        const Venue app(R"("schedule": [{"recall": "Show", "at": "03:00"}])");
        app.clickCell("hall", 4, 3);
        app.settle();
        app.seat().submit({.changes = {{"power", 2, StoreDelay{9s}}}});
        AWAIT_HAS(undoText(app), "Settings of Power");
        click(find(app.window.get(), "pause"));
        AWAIT_HAS(undoText(app), "Paused the schedule");
        undo(app);
        AWAIT_HAS(app.notice(), "does not take that back");
        undo(app);
        AWAIT_HAS(app.notice(), "neither a card's settings");
        QCOMPARE(app.hall.switcher().route(3), 4);
    }

    void typingBeyondTheLastLabelRoutesNothing()
    {
        const Venue app;
        app.grid("hall").setFocus(Qt::TabFocusReason);
        app.grid("hall").setCurrentIndex(app.cell("hall", 3, 7));
        press(Qt::Key_F2);
        press(Qt::Key_Return);
        type("Last");
        press(Qt::Key_Return);
        typeKeys("12 a b");
        press(Qt::Key_Return);
        VERIFY_HAS(find<QLineEdit>(front(), "labelEditor")->placeholderText(), "No more labels");
        press(Qt::Key_Escape);
        typeKeys("Room 12");
        press(Qt::Key_Return);
        app.settle();
        QCOMPARE(app.hall.switchings(), 0);
        QCOMPARE(app.seat().config().device("hall")->label(LabelKind::Output, 8), "Last");
    }

    void aRouteIsTyped_data()
    {
        QTest::addColumn<QByteArray>("keys");
        QTest::addColumn<int>("output");
        QTest::addColumn<int>("input");
        QTest::newRow("four digits") << QByteArray("0312") << 3 << 12;
        QTest::newRow("a space") << QByteArray("3 12") << 3 << 12;
        QTest::newRow("the keypad") << QByteArray("16*5") << 16 << 5;
        QTest::newRow("off") << QByteArray("2.0") << 2 << offInput;
        QTest::newRow("only an output") << QByteArray("12") << 0 << 0;
        QTest::newRow("no such output") << QByteArray("312") << 0 << 0;
        QTest::newRow("no such input") << QByteArray("3 17") << 0 << 0;
        QTest::newRow("not all outputs") << QByteArray("0 3") << 0 << 0;
    }

    void aRouteIsTyped()
    {
        QFETCH(const QByteArray, keys);
        QFETCH(const int, output);
        QFETCH(const int, input);
        const Cable cable("VS-1616DN-EM");
        OpenWindow app;
        app.open(cable.link(R"({"id": "big", "model": "VS-1616DN-EM"})"));
        app.grid("big").setFocus();
        typeKeys(keys);
        app.catchUp();
        QCOMPARE(cable.switchings(), 0);
        press(Qt::Key_Enter);
        app.settle();
        QCOMPARE(cable.switchings(), output > 0 ? 1 : 0);
        if (output > 0)
            QCOMPARE(cable.switcher().route(output), input);
        else
            VERIFY_HAS(app.notice(), "is no route");
    }

    void inTakeModeATypedRouteIsOnlyStaged()
    {
        const Venue app;
        click("Take Mode");
        app.grid("hall").setFocus();
        typeKeys("25");
        press(Qt::Key_Return);
        typeKeys("36");
        press(Qt::Key_Escape);
        app.catchUp();
        QCOMPARE(app.hall.switchings(), 0);
        VERIFY_HAS(app.cellState("hall", 5, 2), "staged");
        press(Qt::Key_Return);
        QTRY_COMPARE(app.cellState("hall", 5, 2), "routed");
        QCOMPARE(app.hall.switchings(), 1);
    }

    void arrowsAndDigitsMoveAmongRelays()
    {
        const Venue app;
        find(&app.relay(1), "on")->setFocus();
        press(Qt::Key_Left);
        press(Qt::Key_Right);
        QVERIFY(find(&app.relay(2), "on")->hasFocus());
        press(Qt::Key_7);
        press(Qt::Key_Space);
        QTRY_COMPARE(toText(app.power.card().relaysOn()), "7");
        press(Qt::Key_Right);
        QVERIFY(find(&app.relay(8), "more")->hasFocus());
    }

    void undoTakesBackAllOffAndAsksFirst()
    {
        const Venue app;
        app.clickRelay(1, "on");
        app.clickCell("hall", 4, 3);
        app.settle();
        click(find(app.panel("power"), "allOff"));
        AWAIT_HAS(undoText(app), "relays: off");
        undo(app);
        VERIFY_HAS(shown(dialog("Switch Relays?"), {}), "relay 1 (Amplifier): on");
        click("Switch Them");
        QTRY_COMPARE(toText(app.power.card().relaysOn()), "1");
        QCOMPARE(app.hall.switcher().route(3), 4);

        undo(app);
        QTRY_COMPARE(app.hall.switcher().route(3), 3);
        undo(app);
        VERIFY_HAS(shown(dialog("Switch Relays?"), {}), "relay 1 (Amplifier): off");
        press(Qt::Key_Return);
        app.settle();
        QCOMPARE(toText(app.power.card().relaysOn()), "1");
    }

    void editsAndRoutesAreUndoneInTheirOrder()
    {
        const Venue app;
        const QByteArray before = app.files.read("rack.json");
        app.clickCell("hall", 4, 3);
        app.settle();
        rename(app, "Foyer");
        AWAIT_HAS(undoText(app), "Foyer");
        app.clickCell("hall", 5, 3);
        undo(app);
        QTRY_COMPARE(app.hall.switcher().route(3), 4);
        undo(app);
        QTRY_COMPARE(labelOf(app), "");
        QCOMPARE(app.files.read("rack.json"), before);
        QCOMPARE(app.hall.switcher().route(3), 4);

        app.settle();
        press(Qt::CTRL | Qt::Key_Y);
        QTRY_COMPARE(labelOf(app), "Foyer");
        QCOMPARE(app.hall.switcher().route(3), 4);
        app.grid("hall").setFocus();
        press(Qt::CTRL | Qt::Key_L);
        AWAIT_HAS(undoText(app), ": locked");
        undo(app);
        QTRY_COMPARE(toText(app.seat().config().device("hall")->locked), "8");
    }

    void aRenamedPresetComesBackUnderItsOldName()
    {
        const Venue app;
        const QStringList files = app.files.list("presets");
        clickRow(app.presets(), "Show");
        pick({"Presets", "Rename"});
        dialog("Rename");
        type("Gala");
        press(Qt::Key_Return);
        QTRY_COMPARE(rows(app.presets()), QStringList("Gala"));
        undo(app);
        QTRY_COMPARE(rows(app.presets()), QStringList("Show"));
        QCOMPARE(app.files.list("presets"), files);
    }

    void undoNeverOverwritesALaterEdit()
    {
        const Venue app;
        rename(app, "Foyer");
        QTRY_COMPARE(labelOf(app), "Foyer");
        const QByteArray byHand = app.files.read("rack.json").replace("Foyer", "Bar");
        app.files.write("rack.json", byHand);
        undo(app);
        AWAIT_HAS(app.notice(), "was not taken back");
        QCOMPARE(app.files.read("rack.json"), byHand);
    }

    void anOperatorUndoesNoEdit()
    {
        const Venue app;
        rename(app, "Foyer");
        AWAIT_HAS(undoText(app), "Foyer");
        pick({"View", "Operator Mode"});
        QVERIFY(!button(app.window.get(), "Undo")->isEnabled());
    }

    void saveCurrentLeavesRelaysAloneAndSaysWhatItSets()
    {
        const Venue app;
        press(Qt::CTRL | Qt::Key_S);
        const auto *tree = find<QAbstractItemView>(dialog("Save Current"));
        VERIFY_HAS(rows(tree).value(0), "Projector");
        QVERIFY(rows(tree).contains("Power | nothing"));
        type("Film");
        click("Save");
        VERIFY_HAS(app.files.read("presets/film.json"), "routes");
        QVERIFY(!app.files.read("presets/film.json").contains("relays"));
    }

    void escapeKeepsASequencesSteps()
    {
        const Venue app;
        pick({"Presets", "New Sequence"});
        dialog("New Sequence");
        click("Add Wait");
        click("OK");
        dialog("New Sequence");
        press(Qt::Key_Escape);
        click("Keep Editing");
        QCOMPARE(rows(find<QAbstractItemView>(dialog("New Sequence"), "steps")).size(), 1);
    }

    void aNoticeGoesWhenItIsNoLongerTrue()
    {
        const Venue app;
        app.clickCell("hall", 2, 8);
        AWAIT_HAS(app.notice(), "ocked");
        QCOMPARE(rackctl("--rack rack.json unlock 8 --device hall", app.files.path()).status, 0);
        QTRY_COMPARE(app.notice(), "");

        app.hall.switcher().setPlugged(false);
        app.clickCell("hall", 2, 3);
        QTRY_VERIFY_WITH_TIMEOUT(!app.notice().isEmpty(), 30'000);
        app.hall.switcher().setPlugged(true);
        await([&app] { return app.seat().device("hall").isOnline(); }, "the switcher");
        app.clickCell("hall", 6, 3);
        QTRY_COMPARE(app.notice(), "");
    }

    void aSwitcherThatIsAloneUsesTheRoom()
    {
        OpenWindow app;
        app.window->resize(1366, 700);
        app.window->session().openDemo();
        app.settle();
        QVERIFY(app.grid("hall").isDense());
        clickRow(find<QTreeWidget>(front()), "Main hall");
        QTRY_VERIFY(!app.grid("hall").isDense());
        QVERIFY(app.grid("hall").width() > 900 && app.grid("hall").height() > 480);
    }
};

RACKPANEL_SUITE(SlipsTest)
#include "slips_test.moc"
