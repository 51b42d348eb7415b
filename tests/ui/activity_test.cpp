#include "core/storage/storage.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"
#include "ui/monitor/log_view.h"

#include <QComboBox>
#include <QFileInfo>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class ActivityTest : public QObject
{
    Q_OBJECT

    static ui::LogView *openLog()
    {
        click("Activity");
        return find<ui::LogView>(find(front(), "activity"));
    }

private slots:
    void itNamesWhoDidIt()
    {
        Venue app;
        const ui::LogView *log = openLog();
        app.clickCell("hall", 5, 3);
        app.power.card().setButton(2, true);
        AWAIT_HAS(log->text(false), "this window  Hall, output 3: input 5 (Camera)");
        AWAIT_HAS(log->text(false), "card's button  Power, relay 2: on");
        QCOMPARE(log->text(false).count("output 3"), 1);
    }

    void aRecallIsOneRowThatUnfolds()
    {
        const Venue app;
        ui::LogView *log = openLog();
        for (const int recalls : {1, 2}) {
            press(Qt::CTRL | Qt::Key_1);
            QTRY_COMPARE(log->text(false).count(R"(this window  Recall "Show": 3 of 3 confirmed)"),
                         recalls);
        }
        QVERIFY(!log->text(false).contains("Amplifier"));
        log->expandAll();
        QCOMPARE(log->text(false).count("relay 1 (Amplifier): on"), 1);
    }

    void theFilterReachesIntoTheFilesOfLastNight()
    {
        const Venue app;
        const QString path = app.seat().logPath();
        QVERIFY(makeFolder(QFileInfo(path).path()));
        VERIFY_OK(writeFile(
            path + ".1", "2025-03-13 22:00:00.100  Power, relay 1 (Amplifier): off  [preset "
                         "\"Down\", from the schedule]\n"
                         "2025-03-13 22:00:00.200  Hall, output 1 (Power): off  [preset \"Down\", "
                         "from the schedule]\n"
                         "2025-03-13 22:00:00.300  Recall \"Down\": 2 of 2 confirmed  [preset "
                         "\"Down\", from the schedule]\n"
                         "half a li\n"
                         "2025-03-14 08:00:00.000  Power, relay 1 (Amplifier): on  [this window]\n"
                         "2025-03-14 09:00:00.000  Hall is offline. Nothing came back.\n"
                         "2025-03-14 10:00:00.000  TROUBLE: =Power: relay 2 is stuck\n"));
        const ui::LogView *log = openLog();
        QWidget *dock = find(front(), "activity");
        type(find(dock, "words"), "amplifier OFF");
        QTRY_COMPARE(log->text(false),
                     "2025-03-13 22:00:00  the schedule  Recall \"Down\": 2 of 2 confirmed\n"
                     "2025-03-13 22:00:00  the schedule  Power, relay 1 (Amplifier): off\n");
        type("2025-03-14 08:");
        QCOMPARE(log->text(false),
                 "2025-03-14 08:00:00  the holding window  Power, relay 1 (Amplifier): on\n");

        type("2025");
        choose(find<QComboBox>(dock), "Power");
        QCOMPARE(log->text(false).count("Amplifier"), 2);
        QVERIFY(!log->text(false).contains("Hall"));
        choose(find<QComboBox>(dock), "All devices");
        click("Failures only");
        click("Export");
        pickFile("Export Activity", app.files.path("night.csv"));
        QTRY_COMPARE(app.files.read("night.csv"),
                     "\xEF\xBB\xBF"
                     "Time,By,Through,What,Failure\n"
                     "2025-03-14 09:00:00,,,Hall is offline. Nothing came back.,yes\n"
                     "2025-03-14 10:00:00,,,'=Power: relay 2 is stuck,yes\n");
    }

    void aFullLogIsSearchedLetterByLetter()
    {
        const Venue app;
        const QString path = app.seat().logPath();
        const QByteArray recall =
            "2025-03-13 22:00:00.100  Hall, output 1: off  [preset \"Down\", from the schedule]\n"
            "2025-03-13 22:00:00.300  Recall \"Down\": 1 of 1 confirmed  [preset \"Down\", from "
            "the schedule]\n";
        QVERIFY(makeFolder(QFileInfo(path).path()));
        VERIFY_OK(writeFile(path + ".1", recall.repeated(6000)));
        const ui::LogView *log = openLog();
        QTRY_VERIFY(log->model()->rowCount() >= 6000);
        type(find(find(front(), "activity"), "words"), "output");
        QCOMPARE(log->text(false).count("Hall, output 1: off"), 6000);
    }

    void anExportHasEachEntryOnceAtItsOwnTime()
    {
        const Venue app;
        const QString path = app.seat().logPath();
        QVERIFY(makeFolder(QFileInfo(path).path()));
        VERIFY_OK(
            writeFile(path + ".1",
                      "2025-03-13 22:00:00.100  \"Up\" has started  [preset \"Up\", from Al]\n"
                      "2025-03-13 22:00:02.000  Hall is online\n"
                      "2025-03-13 22:00:05.000  Up: 0 of 0 confirmed  [preset \"Up\", from Al]\n"));
        const ui::LogView *log = openLog();
        type(find(find(front(), "activity"), "words"), "2025");
        AWAIT_HAS(log->text(false), "Hall is online");
        click("Export");
        pickFile("Export Activity", app.files.path("night.csv"));
        QTRY_COMPARE(app.files.read("night.csv").mid(3),
                     "Time,By,Through,What,Failure\n"
                     "2025-03-13 22:00:00,Al,\"preset \"\"Up\"\"\",\"\"\"Up\"\" has started\",\n"
                     "2025-03-13 22:00:02,,,Hall is online,\n"
                     "2025-03-13 22:00:05,Al,\"preset \"\"Up\"\"\",Up: 0 of 0 confirmed,\n");
    }

    void aFailureIsMarkedInTheFile()
    {
        const Venue app;
        app.clickCell("hall", 1, 8);
        const auto written = [&app] {
            const Result<QByteArray> bytes = readFile(app.seat().logPath());
            return bytes ? *bytes : QByteArray();
        };
        AWAIT_HAS(written(), "  TROUBLE: Hall: ");
    }
};

RACKPANEL_SUITE(ActivityTest)
#include "activity_test.moc"
