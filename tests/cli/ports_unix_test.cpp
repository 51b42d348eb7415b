#include "core/base/text.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QJsonDocument>
#include <QStandardPaths>
#include <QTcpServer>
#include <QTcpSocket>

#include <deque>

namespace rackpanel::test {

/// The commands that work on a port instead of a rack.
class PortsTest : public QObject
{
    Q_OBJECT

    static QString ser2netPath()
    {
        return QStandardPaths::findExecutable("ser2net",
                                              {"/usr/sbin", "/usr/bin", "/usr/local/sbin"});
    }

    /// A real ser2net on loopback, in front of a simulated relay card.
    struct SerialServer
    {
        explicit SerialServer(const QString &accepter)
        {
            QTcpServer finder;
            finder.listen(QHostAddress::LocalHost);
            const quint16 number = finder.serverPort();
            finder.close();
            options = "--model K8090 --port tcp://127.0.0.1:" + num(number);
            const QString config = "connection: &card\n  accepter: " + accepter + ",ipv4,127.0.0.1,"
                                   + num(number) + "\n  connector: serialdev," + files.path("card")
                                   + ",19200n81,local\n"
                                     "  options:\n    kickolduser: true\n    chardelay: false\n";
            program = std::make_unique<Program>(
                QStringList{"-n", "-u", "-c", files.write("ser2net.yaml", config.toUtf8())},
                files.path(), ser2netPath());
            isUp = waitUntil([number] {
                QTcpSocket probe;
                probe.connectToHost(QHostAddress::LocalHost, number);
                return probe.waitForConnected();
            });
        }

        // ser2net does not always end on SIGTERM.
        ~SerialServer() { program->stop(Signal::Kill); }

        Scratch files;
        Cable cable{"K8090", {1}, files.path("card")};
        std::unique_ptr<Program> program;
        QString options;
        bool isUp = false;
    };

private slots:
    void worksWithoutARackFile_data() { Venue::addWays(); }

    void worksWithoutARackFile()
    {
        QFETCH(const bool, held);
        const Scratch files;
        const Cable cable("VS-1202N", {1, 6}, files.path("port"));
        const QString options = "--model vs1202n --port " + files.path("port");
        std::optional<Program> holder;
        if (held)
            QVERIFY(holder.emplace(QProcess::splitCommand(options + " serve"), files.path())
                        .prints("is online"));
        VERIFY_HAS(rackctl(options + " --machine 6 route 8 2").text(), ", output 2: input 8\n");
        QCOMPARE(cable.routes(6), "1 8");
        QCOMPARE(cable.routes(1), "1 2");
        VERIFY_FAILS(rackctl(options + " --machine 9 status"), 2, "from 1 to 8");
        VERIFY_FAILS(rackctl(options + " lock 1"), 2, "--port has none");
    }

    void saysWhyAPortCannotBeUsed()
    {
        const Scratch files;
        const QString command = "relay on 1 --model K8090 --port ";
        VERIFY_FAILS(rackctl(command + files.path("absent")), 1, "does not exist");
        VERIFY_FAILS(rackctl(command + files.write("notes", "mine")), 1, "not a serial port");
        QCOMPARE(files.read("notes"), "mine");
    }

    void listsPorts()
    {
        const Ending ending = rackctl("ports --json");
        QCOMPARE(ending.text(), ending.out);
        QVERIFY(QJsonDocument::fromJson(ending.out.toUtf8())["ports"].isArray());
    }

    void reachesARawSerialServer()
    {
        if (ser2netPath().isEmpty())
            QSKIP("ser2net is not installed");
        const SerialServer server("tcp");
        QVERIFY(server.isUp);
        // The mask of all relays is FF, the byte that telnet would corrupt.
        QCOMPARE(rackctl(server.options + " relay on all").text().count(": on\n"), 8);
        VERIFY_HAS(server.cable.heard(), "04 11 FF 00 00 EC 0F");
        VERIFY_HAS(rackctl(server.options + " status --json").text(), R"("7": "on", "8": "on"})");
    }

    void recognisesATelnetServer()
    {
        if (ser2netPath().isEmpty())
            QSKIP("ser2net is not installed");
        const SerialServer server("telnet,tcp");
        QVERIFY(server.isUp);
        VERIFY_FAILS(rackctl(server.options + " relay on all"), 1, "speaks telnet");
        QCOMPARE(server.cable.switchings(), 0);
    }

    void simulatesOnATerminalAndOnTcp_data()
    {
        QTest::addColumn<QString>("where");
        QTest::newRow("terminal") << "--link @";
        QTest::newRow("TCP") << "--listen 0";
    }

    void simulatesOnATerminalAndOnTcp()
    {
        QFETCH(QString, where);
        const Scratch files;
        Program simulator(QProcess::splitCommand("simulate VS-606 --machines 1,2 "
                                                 + where.replace('@', files.path("port"))),
                          files.path());
        QVERIFY(simulator.prints("Simulated VS-606 on ") && simulator.prints("\n"));
        const QString options =
            "--model VS-606 --machine 2 --port " + simulator.out().section(" on ", 1).trimmed();
        QCOMPARE(rackctl(options + " route 6 1").text(), "vs-606, output 1: input 6\n");
        QVERIFY(simulator.prints("machine 2: 1=6 2=2 3=3 4=4 5=5 6=6\n"));

        Program killed(QProcess::splitCommand(options + " watch"), files.path());
        QVERIFY(killed.prints("is online"));
        killed.stop(Signal::Kill);
        simulator.write("press 7 1\npress off 3 2\n");
        QVERIFY(simulator.warns("Type: press INPUT|off OUTPUT [MACHINE]"));
        QVERIFY(simulator.prints("machine 2: 1=6 2=2 3=off 4=4 5=5 6=6\n"));
        simulator.closeWriteChannel();
        VERIFY_HAS(rackctl(options + " status --json").text(), R"({"1": 6, "2": 2, "3": "off")");
        QCOMPARE(simulator.stop(Signal::Terminate).status, 0);
        QVERIFY(!QFileInfo(files.path("port")).isSymLink());
    }

    void simulatesACardsFrontPanel()
    {
        const Scratch files;
        const Ending ending =
            rackctl("simulate vm8090 --link card", files.path(),
                    "press 2\njumper on\npress 3\nunplug\nplug\njumper off\nhold 4\nquit\n");
        const QString rest = " 5=off 6=off 7=off 8=off";
        QCOMPARE(ending.text(), "Simulated K8090 on card\nmachine 1: 1=off 2=on 3=off 4=off" + rest
                                    + "\nmachine 1: 1=off 2=on 3=off 4=off" + rest
                                    + " (unplugged)\nmachine 1: 1=off 2=on 3=off 4=off" + rest
                                    + "\nmachine 1: 1=off 2=on 3=off 4=on" + rest + '\n');
        files.write("notes", "mine");
        VERIFY_FAILS(rackctl("simulate K8090 --link notes", files.path()), 1, "another path");
        QCOMPARE(files.read("notes"), "mine");
    }

    void detectsWithoutSwitching()
    {
        const QList<std::tuple<QString, QList<int>, QString>> cases{
            {"BC-2081S", {1, 16}, "BC-2081S, machine 1\nBC-2081S, machine 16\n"},
            {"VS-808", {2}, "VS-808, machine 2\n[stderr] rackctl: A VS-808 and a VS-606 give"},
            {"VS-1202N", {8}, "VS-1202N, machine 8\n"},
            {"K8090", {1}, "K8090\n"},
            {"K8090", {}, "[stderr] rackctl: Nothing answered on "}};
        const Scratch files;
        std::deque<Cable> cables;
        std::deque<Program> searches;
        // Side by side, since a search is mostly waiting.
        for (const auto &[model, machines, text] : cases) {
            const QString port = files.path(num(std::ssize(cables)));
            cables.emplace_back(model, machines, port);
            searches.emplace_back(QStringList{"detect", "--port", port}, files.path());
        }
        QVERIFY(cables.front().switcher().quirks().ignoresBit3);
        for (qsizetype index = 0; index < cases.size(); ++index) {
            const auto &[model, machines, text] = cases[index];
            const Ending ending = searches[index].finish();
            QCOMPARE(ending.text().left(text.size()), text);
            QCOMPARE(ending.status, machines.isEmpty() ? 1 : 0);
            QCOMPARE(cables[index].switchings(), 0);
        }
        QCOMPARE(rackctl("detect --json --port " + files.path("0")).text(),
                 R"({"devices": [{"model": "BC-2081S", "machine": 1}, )"
                 R"({"model": "BC-2081S", "machine": 16}]})"
                 "\n");
    }
};

RACKPANEL_SUITE(PortsTest)

} // namespace rackpanel::test

#include "ports_unix_test.moc"
