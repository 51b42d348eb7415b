#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractItemView>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class HandoverTest : public QObject
{
    Q_OBJECT

    static void exportTo(const OpenWindow &app, const QString &title, const QString &path)
    {
        pick({"File", title});
        pickFile(title, path);
        AWAIT_HAS(app.notice(), path + " is written.");
    }

    static QWidget *startRestoring(const QString &backup)
    {
        pick({"File", "Restore"});
        pickFile("Choose a Backup", backup);
        return dialog("Restore");
    }

private slots:
    void aBackupIsRestoredOverTheOpenRoom()
    {
        const Venue app(R"("schedule": [{"recall": "Show", "at": "03:00"}])");
        const Scratch stick;
        exportTo(app, "Back Up", stick.path("hall.json"));
        VERIFY_OK(app.editDevice("hall", [](DeviceConfig &hall) { hall.name = "Gone"; }));
        VERIFY_HAS(shown(startRestoring(stick.path("hall.json")), {}), "Devices: 2, presets: 1");
        click("Restore");
        AWAIT_HAS(shown(front(), "error"), "there is a room at");
        click("Replace a room that is there, and keep its files");
        click("Restore");
        QTRY_COMPARE(app.seat().config().device("hall")->name, "Hall");
        QTRY_VERIFY(app.seat().schedule().paused);
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

    void onAnotherComputerALinkGetsItsPort()
    {
        const Scratch stick;
        stick.write("old/rack.json", rackText(R"({"port": "/dev/serial/by-id/old",
            "devices": [{"id": "hall", "model": "VS-808"}]})"));
        QCOMPARE(rackctl("--rack old/rack.json backup hall.json", stick.path()).text(), "");
        const Cable cable("VS-808");
        OpenWindow app;
        app.open("");
        QWidget *form = startRestoring(stick.path("hall.json"));
        type(find(form, "path"), stick.path("new/rack.json"));
        type(find(form, "port"), cable.port());
        click("Restore");
        QTRY_COMPARE(app.seat().path().file, stick.path("new/rack.json"));
        QTRY_COMPARE(app.cellState("hall", 1, 1), "routed");
        QCOMPARE(cable.switchings(), 0);
    }

    void aNewRoomCannotReachTheFirst()
    {
        const Venue app;
        const Scratch other;
        pick({"File", "New Room from This One"});
        QWidget *form = dialog("New Room");
        type(find(form, "name"), "Hall 2");
        type(find(form, "path"), app.files.path("second.json"));
        click("Make It");
        AWAIT_HAS(shown(form, "error"), "a folder of its own");
        type(find(form, "path"), other.path("rack.json"));
        type(find(form, "port"), app.hall.port());
        click("Make It");
        AWAIT_HAS(shown(form, "error"), "belongs to the first room");
        type(find(form, "port"), "");
        click("Make It");
        QTRY_COMPARE(app.seat().config().name, "Hall 2");
        QCOMPARE(app.seat().config().links.first().port, "choose-a-port-1");
        QTRY_COMPARE(rows(app.presets()), QStringList("Show"));
        exportTo(app, "Room Sheet", other.path("sheet.html"));
        VERIFY_HAS(other.read("sheet.html"), "<h1>Hall 2</h1>");
    }
};

RACKPANEL_SUITE(HandoverTest)
#include "handover_test.moc"
