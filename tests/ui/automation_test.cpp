#include "core/model/recall.h"
#include "tests/support/stored_room.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class AutomationTest : public QObject
{
    Q_OBJECT

    static void addUp(const OpenWindow &app)
    {
        app.files.write("presets/up.json", sequenceText("Up", {"power 1 on", "1h", "power 2 on"}));
        app.seat().presets().refreshNow();
        clickRow(app.presets(), "Up");
    }

    static QByteArray entryIn(int seconds)
    {
        return QByteArray(R"("schedule": [{"recall": "Show", "at": "@"}])")
            .replace('@', QTime::currentTime().addSecs(seconds).toString().toUtf8());
    }

private slots:
    void aSequenceIsPreviewedStagedShownAndStopped()
    {
        Venue app;
        addUp(app);
        VERIFY_HAS(app.preview(), "2. Wait 1h");
        const QPoint place = app.relay(1).mapTo(app.window.get(), QPoint());
        click("Take Mode");
        click(find(app.window.get(), "recall"));
        AWAIT_HAS(shown(app.window.get(), "sequence"), "Staged: Recall \"Up\"");
        QCOMPARE(app.power.switchings(), 0);
        click("Take 1");
        AWAIT_HAS(shown(app.window.get(), "sequence"), "Up, step 2 of 3: next in 59:5");
        QCOMPARE(app.relay(1).mapTo(app.window.get(), QPoint()), place);
        click("Stop");
        AWAIT_HAS(app.notice(), "stopped by");
        QCOMPARE(toText(app.power.card().relaysOn()), "1");
    }

    void anAlertStaysUntilItIsClearedAndMovesNothing()
    {
        Venue app;
        app.files.write("presets/up.json", sequenceText("Up", {"power 1 on", "power 8 on"}));
        app.seat().presets().refreshNow();
        const auto places = [&app] {
            return QList{app.relay(1).mapTo(app.window.get(), QPoint()),
                         find(app.window.get(), "summary")->mapTo(app.window.get(), QPoint())};
        };
        clickRow(app.presets(), "Up");
        const QList<QPoint> before = places();
        click(find(app.window.get(), "recall"));
        QAbstractButton *alerts = button(app.window.get(), "1 alert");
        QCOMPARE(places(), before);
        click(alerts);
        auto *list = find<QAbstractItemView>(find(alerts, "alertList"));
        VERIFY_HAS(rows(list).join(' '), "Amplifier is");
        click(button(list->window(), "Clear All"));
        QTRY_VERIFY(!alerts->isVisible());
        QCOMPARE(rows(list), QStringList());
        QCOMPARE(toText(app.power.card().relaysOn()), "1");
    }

    void aSecondClickOnStopEndsNoOtherSequence()
    {
        Venue app;
        app.window->resize(1000, 700);
        addUp(app);
        for (const char *name : {"A", "B"})
            app.seat().submit({.sequence = Sequence{name, {{.wait = 1h}}}});
        AWAIT_HAS(shown(app.window.get(), "sequence"), "A, step 1");
        QWidget *stop = find(app.window.get(), "stop");
        click(stop);
        AWAIT_HAS(shown(app.window.get(), "sequence"), "B, step 1");
        point(stop, stop->rect().center(), Mouse::HastyClick);
        app.catchUp();
        QCOMPARE(app.seat().sequences().size(), 1);
    }

    void onlyTheHoldingWindowAsksBeforeClosing()
    {
        Venue app;
        addUp(app);
        click("Recall");
        AWAIT_HAS(shown(app.window.get(), "sequence"), "step 2");
        app.settle();
        app.window->close();
        if (!OpenWindow::isHeld()) {
            dialog("A Sequence Is Running");
            click("Stop and Close");
        }
        QTRY_VERIFY(!app.window->isVisible());
        QCOMPARE(app.seat().sequences().size(), OpenWindow::isHeld() ? 1 : 0);
    }

    void theEditorMakesASequenceAndItsReverse()
    {
        Venue app;
        app.power.card().setPlugged(false);
        pick({"Presets", "New Sequence"});
        QWidget *editor = dialog("New Sequence");
        type("Start");
        click("Save");
        VERIFY_HAS(shown(editor, "error"), "at least one step");
        click("Add Wait");
        dialog("Step");
        type("2.5s");
        click("OK");
        click("Add Recall");
        choose(find<QComboBox>(dialog("Step")), "Show");
        click("Optional: go on if this fails or meets a lock");
        click("OK");
        click("Move Up");
        QCOMPARE(rows(find<QTreeWidget>(editor)).join('\n'),
                 "1 | Recall \"Show\" | go on\n2 | Wait 2.5s | ");
        click("Make the Reverse");
        await([editor] { return front() != editor; }, "the second editor");
        click("Save");
        await([editor] { return front() == editor; }, "the first editor");
        click("Save");
        const StoredRoom stored(app.files.path("rack.json"));
        QCOMPARE(stored.find("Start")->steps[1].wait.count(), 2500);
        QCOMPARE(toText(stored.find("Start, reversed")->steps[0], app.seat().config()),
                 "Power, relay 1 (Amplifier): off");
        QCOMPARE(app.power.switchings() + app.hall.switchings(), 0);
    }

    void aRunIsAnnouncedAndCanBeSkipped()
    {
        const Venue app(entryIn(55));
        AWAIT_HAS(app.notice(), "The schedule recalls Show at");
        click(find(app.window.get(), "skip"));
        AWAIT_HAS(shown(app.window.get(), "nextRun"), "Next: Show");
        QCOMPARE(app.notice(), "");
        click("Pause");
        AWAIT_HAS(shown(app.window.get(), "nextRun"), "PAUSED");
    }

    void aRunCanBePostponed()
    {
        const Venue app(entryIn(55));
        AWAIT_HAS(app.notice(), "The schedule recalls Show at");
        const QDateTime due = app.seat().schedule().entries[0].next.value_or(QDateTime());
        click("Postpone 30 min");
        QTRY_COMPARE(app.seat().schedule().entries[0].next, due.addSecs(1800));
    }

    void closingTheOnlyHolderAsksAboutTheSchedule()
    {
        const Venue app(entryIn(180));
        QTRY_VERIFY(!app.seat().schedule().entries.isEmpty());
        QCOMPARE(app.window->close(), OpenWindow::isHeld());
        if (OpenWindow::isHeld())
            return;
        QVERIFY(button(dialog("The Schedule Will Stop"), "Keep Running in the Background"));
        click("Close Anyway");
        QTRY_VERIFY(!app.window->isVisible());
    }

    void theScheduleIsEdited()
    {
        const Venue app(R"("schedule": [{"recall": "Gone", "at": "03:00"}])");
        pick({"Rack", "Schedule"});
        QWidget *editor = dialog("Schedule");
        auto *table = find<QTreeWidget>(editor);
        VERIFY_HAS(shown(editor, "unattended"), "Nothing is set up");
        VERIFY_HAS(rows(table).join('\n'), "Will fail. There is no preset \"Gone\"");
        click("Add");
        dialog("Add Entry");
        click("Sun");
        click("Save");
        clickRow(table, "03:00");
        click("Remove");
        QCOMPARE(app.seat().config().schedule.size(), 1);
        QCOMPARE(app.seat().config().schedule[0].key(),
                 "08:00|mon, tue, wed, thu, fri, sat|on|show");
    }
};

RACKPANEL_SUITE(AutomationTest)

#include "automation_test.moc"
