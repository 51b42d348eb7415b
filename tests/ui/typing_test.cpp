#include "tests/support/http_client.h"
#include "tests/support/stored_room.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QCalendarWidget>
#include <QComboBox>
#include <QLineEdit>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// A field saves what was typed into it, or nothing.
class TypingTest : public QObject
{
    Q_OBJECT

    static QWidget *addEntry()
    {
        pick({"Rack", "Schedule"});
        dialog("Schedule");
        click("Add");
        return dialog("Add Entry");
    }

    /// Types into the field, and returns what is shown beside it.
    static QString enter(const QString &field, const QString &text)
    {
        type(find(front(), field), text);
        return shown(front(), field + "Reading");
    }

    static QString refusalOf(const QString &verb)
    {
        QWidget *open = front();
        click(verb);
        return front() == open ? shown(open, "error") : "it was saved";
    }

private slots:
    void initTestCase() { QLocale::setDefault(QLocale(QLocale::English, QLocale::UnitedKingdom)); }

    void anEntrysFields_data()
    {
        QTest::addColumn<QString>("field");
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QString>("reading");
        QTest::addColumn<QString>("saved");
        const auto row = [](const char *field, const char *typed, const char *reading,
                            const char *saved) {
            QTest::addRow("%s %s", field, typed) << field << typed << reading << saved;
        };
        row("at", "7:30 pm", "19:30, 7:30 pm", R"("at": "19:30")");
        row("at", "24:00", "the end of the day", R"("at": "24:00")");
        row("at", "25:00", "is not a time of day", "");
        row("date", "2027-03-14", "Sunday 14 March 2027", R"("date": "2027-03-14")");
        row("date", "14/03/2027", "Sunday 14 March 2027", R"("date": "2027-03-14")");
        row("date", "03/04/2027", "3 April 2027 or 4 March 2027", "");
        row("from", "1 Sep 2027", "Wednesday 1 September 2027", R"("from": "2027-09-01")");
        row("until", "6/30/2028", "Friday 30 June 2028", R"("until": "2028-06-30")");
        row("until", "31 June 2028", "is not a date", "");
        row("late", "1h30", "up to 1h 30m late", R"("late": "1h 30m")");
        row("late", "2 days", "24 hours at most", "");
    }

    void anEntrysFields()
    {
        QFETCH(const QString, field);
        QFETCH(const QString, typed);
        QFETCH(const QString, reading);
        QFETCH(const QString, saved);
        const Venue app;
        addEntry();
        if (field == "date")
            click("Only on");
        VERIFY_HAS(enter(field, typed), reading);
        VERIFY_HAS(refusalOf("Save"), saved.isEmpty() ? reading : "it was saved");
        QCOMPARE(app.seat().config().schedule.size(), saved.isEmpty() ? 0 : 1);
        VERIFY_HAS(app.files.read("rack.json"), saved);
    }

    void aDateCanBePickedFromACalendar()
    {
        const Venue app;
        QWidget *form = addEntry();
        enter("from", "14 March 2027");
        click(find<QAbstractButton>(find(form, "from")));
        await([form] { return front() != form; }, "the calendar");
        QCOMPARE(find<QCalendarWidget>(front())->selectedDate(), QDate(2027, 3, 14));
        press(Qt::Key_Right);
        press(Qt::Key_Return);
        QTRY_COMPARE(find<QLineEdit>(form, "from")->text(), "2027-03-15");
    }

    void holidaysAreTypedAndShownInTheWeek()
    {
        const Venue app(
            R"("schedule": [{"at": "24:00", "on_holidays": "skip", "recall": "Show"}, {"at": "24:00", "recall": "Gone"}])");
        pick({"Rack", "Schedule"});
        QWidget *schedule = dialog("Schedule");
        VERIFY_HAS(shown(schedule, "now"), "UTC");
        click("Holidays");
        QWidget *holidays = dialog("Holidays");
        click("Add");
        dialog("Add Holiday");
        const QDate first = QDate::currentDate().addDays(2);
        enter("from", QLocale::c().toString(first, "d MMMM yyyy"));
        enter("until", first.addDays(-1).toString(Qt::ISODate));
        enter("name", "<b>Break");
        VERIFY_HAS(refusalOf("Save"), "before the first");
        enter("until", first.addDays(1).toString("yyyy/M/d"));
        click("Save");
        QCOMPARE(app.seat().config().holidays,
                 (QList<Holiday>{{first, first.addDays(1), "<b>Break"}}));

        const QString week = find(schedule, "week")->accessibleDescription();
        QCOMPARE(week.count("<b>Break; 24:00 Show (skipped: holiday)"), 2);
        QCOMPARE(week.count(": 24:00 Show; "), 5);
        QCOMPARE(week.count("24:00 Gone (Will fail."), 7);
        await([holidays] { return front() == holidays; }, "the list");
        clickRow(find<QTreeWidget>(holidays), QString::number(first.year()));
        click("Remove");
        QVERIFY(app.seat().config().holidays.isEmpty());
    }

    void savingAnEntryThatWasNotUnderstoodKeepsItsKeyAsANote()
    {
        const Venue app(R"("schedule": [{"at": "3:00", "except": "exams", "recall": "Show"}])");
        pick({"Rack", "Schedule"});
        auto *table = find<QTreeWidget>(dialog("Schedule"), "entries");
        VERIFY_HAS(rows(table).join(' '), "Does not run.");
        clickRow(table, "03:00");
        click("Edit");
        dialog("Edit Entry");
        click("Save");
        QCOMPARE(app.seat().config().schedule[0].unclear, "");
        VERIFY_HAS(app.files.read("rack.json"), R"("note": {"except": "exams"})");
    }

    void aLinksTiming()
    {
        const Venue app;
        click(find(app.panel("hall"), "deviceMenu"));
        pick({"Link Health and Timing"});
        dialog("Link");
        QCOMPARE(enter("timeout_ms", "0.5s"), "0.5s");
        QCOMPARE(enter("poll_ms", "2 s"), "2s");
        enter("gap_ms", "2.5");
        VERIFY_HAS(refusalOf("Save"), "Write a time");
        enter("gap_ms", "25");
        click("Save");
        const LineSettings settings = app.seat().config().links[0].settings;
        QCOMPARE(QList({settings.timeout, settings.gap, settings.poll}),
                 QList({500ms, 25ms, 2000ms}));
    }

    void aDevicesNumberAndPort()
    {
        const Venue app;
        pick({"Rack", "Add Device"});
        QWidget *form = dialog("Add Device");
        enter("name", "Far");
        const QString address = "127.0.0.1:" + QString::number(freePort());
        enter("port", address);
        VERIFY_HAS(enter("machine", "12"), "from 1 to 8");
        QVERIFY(!find(form, "accept")->isEnabled());
        QCOMPARE(enter("machine", "02"), "2 of 8");
        click(find(form, "accept"));
        QCOMPARE(app.seat().config().links.last().port, "tcp://" + address);
        QCOMPARE(app.seat().config().device("far")->machine, 2);
    }

    void aSequencesTimesAndWhatItShowsOfThem()
    {
        const Venue app;
        app.files.write("presets/up.json",
                        R"({"format": "rackpanel-preset", "version": 2, "name": "Up", "steps": [
            {"devices": {"power": {"relays": {"1": "on", "2": {"timer": 30}}}}}, {"recall": "Show"}]})");
        app.seat().presets().refreshNow();
        clickRow(app.presets(), "Up");
        pick({"Presets", "Edit"});
        QWidget *editor = dialog("Edit Sequence");
        click("Add Wait");
        auto *wait = find<QLineEdit>(dialog("Step"));
        type(wait, "01:30");
        QCOMPARE(wait->accessibleDescription(), "= 1m 30s");
        click("OK");
        click("Add Wait for Device");
        dialog("Step");
        enter("within", "soon");
        VERIFY_HAS(refusalOf("OK"), "Write a time");
        enter("within", "0.5 min");
        click("OK");

        const QStringList steps = rows(find<QTreeWidget>(editor));
        VERIFY_HAS(steps.value(0), "relay 1 (Amplifier): on\nPower, relay 2: on for 30s");
        VERIFY_HAS(steps.value(2), "to answer, for up to 30s");
        VERIFY_HAS(find(editor, "timeline")->accessibleDescription(),
                   "relay 2: on for 30s, then off");
        click("Save");
        const Preset saved = *StoredRoom(app.files.path("rack.json")).find("Up");
        QCOMPARE(saved.steps[1].wait, 90s);
        QCOMPARE(saved.steps[2].awaited, "hall");
        QCOMPARE(saved.steps[2].within, 30s);
    }

    void aCardsTimes()
    {
        const Venue app;
        click(find(app.panel("power"), "cardSettings"));
        enter("delay1", "1h30");
        enter("limit2", "1.5 min");
        click("Apply");
        QTRY_COMPARE(app.power.card().delay(1), 5400s);
        QCOMPARE(app.seat().config().device("power")->limits.value(2), 90s);
    }
};

RACKPANEL_SUITE(TypingTest)

#include "typing_test.moc"
