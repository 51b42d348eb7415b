#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class RelaysTest : public QObject
{
    Q_OBJECT

    static QWidget *openSettings(const OpenWindow &app)
    {
        click(find(app.panel("power"), "cardSettings"));
        return find(app.window.get(), "bench");
    }

    static void pickChore(const QString &text)
    {
        click(find(front(), "chores"));
        pick({text});
    }

private slots:
    void aTechnicianSetsAnInterlockAndALimit()
    {
        Venue app;
        QWidget *form = openSettings(app);
        choose(find<QComboBox>(form, "group4"), "Group A");
        click("Apply");
        VERIFY_HAS(shown(form, "status"), "An interlock needs two");
        choose(find<QComboBox>(form, "group5"), "Group A");
        type(find(form, "pause5"), "1.5s");
        type(find(form, "limit5"), "20");
        type(find(form, "delay5"), "10");
        VERIFY_HAS(shown(form, "bypass"), "can still move their relays: 4, 5.");
        click("Disable Those Buttons");
        QCOMPARE(shown(form, "bypass"), "");
        VERIFY_HAS(find(form, "mode4")->accessibleName(), "not applied");
        QCOMPARE(app.power.card().eepromWrites(), 0);
        click("Apply");
        QTRY_COMPARE(
            shown(form, "status"),
            "Saved in the rack file: interlock, pause, limit. Written to the card and read "
            "back: stored delay, button mode.");
        VERIFY_HAS(app.files.read("rack.json").simplified().replace(' ', ""),
                   R"({"relays":[4,5],"pause":1.5}],"limits":{"5":20})");
        QCOMPARE(app.power.card().buttonMode(5), ButtonMode::Disabled);
        QVERIFY(!find(form, "mode4")->accessibleName().contains("not applied"));
        click("Close");

        QCOMPARE(app.relay(5).ruleTexts(), QStringList({"not with 4", "max 20s"}));
        app.clickRelay(4, "on");
        app.settle();
        app.clickRelay(5, "on");
        QTRY_COMPARE(app.relay(5).noteText(), "waiting for the interlock…");
        AWAIT_HAS(app.notice(), "has a limit");
        QCOMPARE(toText(app.power.card().runningTimers()), "5");

        click("Take Mode");
        app.clickRelay(4, "on");
        app.clickRelay(5, "timer");
        QCOMPARE(app.relay(4).noteText(), "");
    }

    void anInterlockThatWasSetMeanwhileIsNotOverwritten()
    {
        const Venue app;
        QWidget *form = openSettings(app);
        const auto group = [form](const QString &name) {
            for (const char *box : {"group1", "group2"})
                choose(find<QComboBox>(form, box), name);
        };
        const auto stored = [&app] {
            return app.files.read("rack.json").simplified().replace(' ', "");
        };
        group("Group A");
        type(find(form, "limit3"), "20");
        const QByteArray theirs =
            app.files.read("rack.json")
                .replace(R"("id": "power")",
                         R"("interlocks": [{"relays": [4, 5]}], "id": "power")");
        app.files.write("rack.json", theirs);
        QTRY_COMPARE(find<QComboBox>(form, "group4")->currentText(), "Group A");
        QCOMPARE(find<QLineEdit>(form, "limit3")->text(), "20");

        group("Group B");
        click("Apply");
        for (const char *rule : {R"("relays":[4,5])", R"("relays":[1,2])", R"("limits":{"3":20})"})
            VERIFY_HAS(stored(), rule);
    }

    void whatIsTypedIsDroppedOnlyAfterAsking()
    {
        const Venue app;
        QWidget *bench = openSettings(app);
        type(find(bench, "limit2"), "20");
        click("Close");
        dialog("Not Applied");
        press(Qt::Key_Escape);
        QCOMPARE(find<QLineEdit>(bench, "limit2")->text(), "20");
        QVERIFY(!app.window->close());
        dialog("Not Applied");
        click("Cancel");
        click("Close");
        dialog("Not Applied");
        click("Drop It");
        app.panel("hall");
        QCOMPARE(find<QLineEdit>(openSettings(app), "limit2")->text(), "");
    }

    void tickedRowsAreSetTogetherAndEnterAppliesThem()
    {
        const Venue app;
        click("Take Mode");
        app.clickRelay(1, "on");
        QWidget *bench = openSettings(app);
        for (const char *tick : {"tick2", "tick6"})
            click(find(bench, tick));
        type(find(bench, "delay2"), "2m");
        press(Qt::Key_Return);
        QTRY_COMPARE(app.power.card().delay(6), 2min);
        AWAIT_HAS(shown(bench, "status"), "Written to the card");
        QCOMPARE(app.power.card().delay(2), 2min);
        QCOMPARE(app.power.card().delay(3), 5s);
        QCOMPARE(app.power.switchings(), 0);
        type(find(bench, "delay3"), "1");
        VERIFY_HAS(shown(bench, "status"), "Not applied yet: 1.");
    }

    void whatACardDoesNotConfirmStaysPending()
    {
        const Venue app;
        QWidget *bench = openSettings(app);
        type(find(bench, "delay2"), "2m");
        type(find(bench, "limit2"), "20");
        app.power.card().setPlugged(false);
        click("Apply");
        app.settle();
        VERIFY_HAS(shown(bench, "status"), "Saved in the rack file: limit.");
        QVERIFY(!shown(bench, "status").contains("read back"));
        VERIFY_HAS(find(bench, "delay2")->accessibleName(), "not applied");
    }

    void operatorsSeeOnlyTheRowsControls()
    {
        const Venue app;
        const QWidget *delay = find(openSettings(app), "delay1");
        app.window->session().controller()->setMayEdit(false);
        QVERIFY(!delay->isVisible());
        app.clickRelay(1, "on");
        QTRY_COMPARE(app.relay(1).stateText(), "ON");
    }

    void aCardThatDiffersIsWrittenOnlyWhenAsked()
    {
        const Venue app;
        app.seat().submit({{{"power", 4, StoreButtonMode{ButtonMode::Disabled}}}});
        VERIFY_OK(app.editDevice("power", [](DeviceConfig &card) { card.locked = {}; }));
        app.settle();
        app.seat().submit({{{"power", 0, FactoryReset{}}}});
        AWAIT_HAS(shown(app.panel("power"), "doubt"), "is toggle, not disabled");
        QCOMPARE(app.power.card().buttonMode(4), ButtonMode::Toggle);
        click("Write to Card");
        QTRY_COMPARE(app.power.card().buttonMode(4), ButtonMode::Disabled);
        QTRY_COMPARE(shown(app.panel("power"), "doubt"), "");
    }

    void aPulseFromTheMenu()
    {
        Venue app;
        app.clickRelay(2, "more");
        pick({"Pulse for 0.5s"});
        app.settle();
        VERIFY_HAS(app.power.heard(), "04 41 02 00 01 B8 0F");
        QVERIFY(app.power.heard().endsWith("04 12 02 00 00 E8 0F"));
    }

    void afterAPowerCutOneClickRestores()
    {
        Venue app;
        app.clickRelay(1, "on");
        app.settle();
        app.power.card().setPlugged(false);
        app.power.card().setButton(1, true);
        app.seat().read({"power"}, ReadDepth::State);
        QTRY_COMPARE(shown(app.panel("power"), "state"), "Offline");
        app.power.card().setPlugged(true);
        AWAIT_HAS(app.notice(), "Amplifier went off.");
        app.settle();
        QCOMPARE(app.power.switchings(), 1);
        click("Switch Them On Again");
        QTRY_COMPARE(app.relay(1).stateText(), "ON");
        QCOMPARE(app.notice(), "");
    }

    void onOffAndToggle()
    {
        Venue app;
        QCOMPARE(app.relay(1).stateText(), "off");
        app.clickRelay(1, "on");
        QTRY_COMPARE(app.relay(1).stateText(), "ON");
        QCOMPARE(app.power.heard(), "04 11 01 00 00 EA 0F");

        app.power.forget();
        app.clickRelay(1, "off");
        QTRY_COMPARE(app.relay(1).stateText(), "off");
        QCOMPARE(app.power.heard(), "04 12 01 00 00 E9 0F");

        app.clickRelay(1, "more");
        pick({"Toggle"});
        QTRY_COMPARE(app.relay(1).stateText(), "ON");
        QCOMPARE(app.power.heard().count("04 14 01 00 00 E7 0F"), 1);
    }

    void allOnAndAllOffSkipWhatIsLocked()
    {
        Venue app;
        click("All On");
        VERIFY_HAS(shown(dialog("All On"), {}), "relay 1 (Amplifier)");
        QCOMPARE(app.power.heard(), "");
        click("Switch Them On");
        app.settle();
        QCOMPARE(app.power.heard(), "04 11 7F 00 00 6C 0F");
        QCOMPARE(app.relay(7).stateText(), "ON");
        QCOMPARE(app.relay(8).stateText(), "off");
        AWAIT_HAS(app.notice(), "skipped relay 8");

        click("All Off");
        app.settle();
        VERIFY_HAS(app.power.heard(), "04 12 7F 00 00 6B 0F");
        QCOMPARE(app.relay(7).stateText(), "off");
    }

    void unansweredClickIsNeverShownAsOn()
    {
        Venue app;
        app.power.card().setPlugged(false);
        app.clickRelay(1, "on");
        QCOMPARE(app.relay(1).stateText(), "off");
        app.catchUp();
        QCOMPARE(app.relay(1).noteText(), "switching on…");
        QTRY_COMPARE(app.relay(1).noteText(), "failed to switch on");
        QCOMPARE(app.relay(1).stateText(), "unknown");
        QVERIFY(!find(&app.relay(2), "on")->isEnabled());
        VERIFY_HAS(find(&app.relay(2), "on")->toolTip(), "offline");
    }

    void timersCountDownAndEnd()
    {
        Venue app;
        app.clickRelay(1, "timer");
        AWAIT_HAS(app.relay(1).stateText(), "ON  0:0");
        VERIFY_HAS(app.power.heard(), "04 41 01 00 00 BA 0F");

        app.clickRelay(2, "more");
        pick({"Switch On For"});
        QWidget *question = dialog("Start Timer");
        type("soon");
        press(Qt::Key_Return);
        VERIFY_HAS(shown(question, "error"), "\"soon\" is not a time");
        type("2s");
        press(Qt::Key_Return);
        QTRY_COMPARE(app.relay(2).stateText(), "ON  0:01");
        VERIFY_HAS(app.power.heard(), "04 41 02 00 02 B7 0F");
        QTRY_COMPARE(app.relay(2).stateText(), "off");
    }

    void lampFollowsTheCardsButton()
    {
        Venue app;
        app.power.card().setButton(3, true);
        QTRY_COMPARE(app.relay(3).accessibleName(), "relay 3: ON, button pressed");
        app.power.card().setButton(3, false);
        QTRY_COMPARE(app.relay(3).accessibleName(), "relay 3: ON");
    }

    void settingsAreWrittenAndReadBack()
    {
        Venue app;
        QWidget *settings = openSettings(app);
        AWAIT_HAS(shown(settings, "facts"), "Firmware 2016-W06. Event jumper open");
        auto *delay = find<QLineEdit>(settings, "delay3");
        QCOMPARE(delay->text(), "5s");

        type(delay, "65536");
        click("Apply");
        VERIFY_HAS(shown(settings, "status"), "65535 seconds");
        QCOMPARE(delay->text(), "65536");

        type(delay, "1:30:00");
        choose(find<QComboBox>(settings, "mode2"), "Momentary");
        click("Apply");
        AWAIT_HAS(shown(settings, "status"), "Written to the card and read back");
        QCOMPARE(delay->text(), "1h 30m");
        VERIFY_HAS(app.power.heard().section("04 42 04 15 18 89 0F", 1), "04 44 04 00 00 B4 0F");
        VERIFY_HAS(app.power.heard().section("04 21 02 FD 00 DC 0F", 1), "04 22 00 00 00 DA 0F");
        QCOMPARE(app.power.card().eepromWrites(), 2);
        QCOMPARE(app.power.switchings(), 0);
    }

    void wheelChangesNoSetting()
    {
        Venue app;
        QWidget *settings = openSettings(app);
        turnWheel(find(settings, "mode1"));
        turnWheel(find(settings, "action1"));
        QCOMPARE(find<QComboBox>(settings, "mode1")->currentText(), "Toggle");
        QVERIFY(!button(settings, "Apply")->isEnabled());
    }

    void factoryResetAsksAndRespectsLocks()
    {
        Venue app;
        app.clickRelay(1, "on");
        click(find(openSettings(app), "chores"));
        const QAction *reset = qobject_cast<QMenu *>(front())->actions().constLast();
        QVERIFY(!reset->isEnabled());
        VERIFY_HAS(reset->toolTip(), "relay 8 is locked");
        press(Qt::Key_Escape);
        app.clickRelay(8, "more");
        pick({"Unlock"});
        QTRY_VERIFY(app.seat().config().device("power")->locked.isEmpty());

        pickChore("Factory Reset");
        VERIFY_HAS(shown(dialog("Factory Reset"), {}), "switches every relay off");
        press(Qt::Key_Return);
        app.settle();
        QCOMPARE(app.relay(1).stateText(), "ON");

        pickChore("Factory Reset");
        dialog("Factory Reset");
        click("Reset and Switch Off");
        QTRY_COMPARE(app.relay(1).stateText(), "off");
        QCOMPARE(app.power.heard().count("04 66 00 00 00 96 0F"), 1);
    }

    void buttonRecallsAPresetAcrossARename()
    {
        Venue app;
        choose(find<QComboBox>(openSettings(app), "action4"), "Show");
        click("Apply");
        click("Close");
        clickRow(app.presets(), "Show");
        press(Qt::Key_F2);
        dialog("Rename Preset");
        type("Gala");
        press(Qt::Key_Return);
        VERIFY_HAS(app.files.read("rack.json"), R"("recall": "Gala")");

        app.power.card().setButton(4, true);
        app.power.card().setButton(4, false);
        QTRY_COMPARE(app.cellState("hall", 5, 2), "routed");
        app.settle();
        QCOMPARE(app.hall.heard(), "00 81 85 00 82 85");

        clickRow(app.presets(), "Gala");
        press(Qt::Key_Delete);
        VERIFY_HAS(rows(find<QAbstractItemView>(dialog("Delete Preset"))).join('|'),
                   "Button 4 of Power");
        click("Cancel");
        QVERIFY(app.seat().presets().index().contains("Gala"));
    }

    void settingsAreCopiedToTheTickedCards()
    {
        Cable source("K8090");
        Cable ticked("K8090");
        Cable other("K8090");
        OpenWindow app;
        app.open(source.link(R"({"id": "power", "model": "K8090"})") + ','
                 + ticked.link(R"({"id": "ticked", "model": "K8090"})") + ','
                 + other.link(R"({"id": "other", "model": "K8090"})"));
        QWidget *settings = openSettings(app);
        type(find(settings, "delay1"), "2m");
        choose(find<QComboBox>(settings, "mode8"), "Disabled");
        click("Apply");
        app.settle();

        pickChore("Copy to Other Cards");
        clickRow(find<QListWidget>(dialog("Copy Settings")), "ticked");
        click("Copy");
        app.settle();
        QCOMPARE(ticked.card().delay(1).count(), 120);
        QCOMPARE(ticked.card().buttonMode(8), ButtonMode::Disabled);
        QCOMPARE(ticked.card().eepromWrites(), 2);
        QCOMPARE(ticked.switchings(), 0);
        QCOMPARE(other.card().eepromWrites(), 0);
    }

    void aTileShowsItsSettingsAndItsTimer()
    {
        Venue app;
        QCOMPARE(app.relay(2).settingsText(), "delay 5s · toggle button");
        QVERIFY(!app.relay(2).timerShare());
        app.seat().submit({.changes = {{"power", 2, StartTimer{4s}}}});
        QTRY_VERIFY(app.relay(2).timerShare() && app.relay(2).timerShare() < 1);

        press(Qt::CTRL | Qt::Key_S);
        type(find(dialog("Save Current"), "name"), "Later");
        clickRow(find<QTreeWidget>(front()), "Power");
        click("Save");
        VERIFY_HAS(app.files.read("presets/later.json").replace(' ', ""), R"("2":{"timer":4})");
    }
};

RACKPANEL_SUITE(RelaysTest)
#include "relays_test.moc"
