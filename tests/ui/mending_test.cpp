#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QComboBox>

namespace rackpanel::test {

using namespace user;

/// What is not understood in a file, as the window shows and mends it.
class MendingTest : public QObject
{
    Q_OBJECT

    static QByteArray card(const QByteArray &keys)
    {
        return R"({"port": "sim", "devices": [{"id": "power", "model": "K8090", )" + keys + "}]}";
    }

private slots:
    void aDevicesSlipIsMendedOnItsPanel()
    {
        OpenWindow app;
        app.open(card(R"("interlock": [{"relays": [4, 5]}])"));
        AWAIT_HAS(shown(app.panel("power"), "doubt"), "No relay on power goes on. Line 1");
        click(R"(Use "interlocks")");
        QTRY_COMPARE(shown(app.panel("power"), "doubt"), "");
        QVERIFY(app.seat().config().device("power")->interlockOf(4));
        app.clickRelay(4, "on");
        QTRY_COMPARE(app.seat().device("power").readings.at(3).confirmed, 1);
    }

    void operatorsAreToldAndCannotMend()
    {
        OpenWindow app;
        app.open(card(R"("limit": {"4": 30})"));
        app.window->session().controller()->setMayEdit(false);
        AWAIT_HAS(shown(app.panel("power"), "doubt"), R"(Did you mean "limits"?)");
        for (const QWidget *button :
             find(app.panel("power"), "mend")->findChildren<QAbstractButton *>())
            QVERIFY(!button->isVisible());
    }

    void theNoticeLeadsToAllThatIsHeld()
    {
        OpenWindow app;
        app.open(card(R"("name": "Power")"), R"("shedule": [{"at": "3:00", "recall": "A"}])");
        AWAIT_HAS(app.notice(), "No relay goes on anywhere.");
        click("Show");
        dialog("Not Understood");
        click(R"(Use "schedule")");
        QTRY_COMPARE(app.seat().config().schedule.size(), 1);
        QTRY_VERIFY(!app.notice().contains("not understood"));
    }

    void anEntrysKeyIsKeptAsANote()
    {
        const Venue app(R"("schedule": [{"at": "3:00", "recall": "Show", "setup_day": "ask Jo"}])");
        pick({"Rack", "Schedule"});
        AWAIT_HAS(shown(dialog("Schedule"), "doubt"), "setup_day");
        click("Keep as Note");
        QTRY_COMPARE(app.seat().config().schedule[0].unclear, "");
        VERIFY_HAS(app.files.read("rack.json"), R"("note": {"setup_day": "ask Jo"})");
    }

    void aPresetsSlipIsMendedBesideIt()
    {
        const Venue app;
        app.files.write("presets/a.json", presetText("Film", R"("hall": {"rotues": {"1": 7}})"));
        clickRow(app.presets(), "Film");
        click(R"(Use "routes")");
        AWAIT_HAS(app.preview(), "input 7");
        QCOMPARE(app.hall.switchings(), 0);
    }

    void labelsInACodePageAreImportedByChoosingIt()
    {
        const Venue app;
        pick({"File", "Import Labels"});
        pickFile("Import Labels", app.files.write("l.csv", "Input, 1, G\xB3o\x9Cnik\n"));
        QWidget *preview = dialog("Import Labels");
        AWAIT_HAS(shown(preview, "error"), "Choose the encoding");
        choose(find<QComboBox>(preview, "encoding"), "Central European");
        VERIFY_HAS(rows(find<QAbstractItemView>(preview)).join('|'), "Głośnik");
        click("Import");
        QTRY_COMPARE(app.seat().config().device("hall")->label(LabelKind::Input, 1), "Głośnik");
    }
};

RACKPANEL_SUITE(MendingTest)

} // namespace rackpanel::test

#include "mending_test.moc"
