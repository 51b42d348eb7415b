#include "core/base/text.h"
#include "core/seat/rack_lock.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QLocalServer>
#include <QLocalSocket>
#include <QRegularExpression>
#include <QTcpSocket>

namespace rackpanel::test {

/// The commands that stay, and how calls share one rack.
class HolderTest : public QObject
{
    Q_OBJECT

private slots:
    void twentyCallsAtOnceAllSucceed_data() { Venue::addWays(); }

    void twentyCallsAtOnceAllSucceed()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        std::vector<std::unique_ptr<Program>> calls;
        for (int number = 1; number <= 5; ++number) {
            // Two callers want each output of the hall, and each must get its own route.
            for (const char *line : {"route 7 %1 --device hall", "route 8 %1 --device hall",
                                     "route off %1 --device foyer", "relay toggle %1"}) {
                calls.push_back(venue.start(QString(line).arg(number)));
                // The devices answer from this loop, and a start can be slow.
                QCoreApplication::processEvents();
            }
        }
        for (const std::unique_ptr<Program> &call : calls) {
            const Ending ending = call->finish();
            QCOMPARE(ending.text(), ending.out);
            QCOMPARE(ending.out.count('\n'), 1);
        }
        QCOMPARE(venue.commands(), 20);
        QCOMPARE(venue.video.routes().replace('8', '7'), "7 7 7 7 7 6 7 7");
        QCOMPARE(venue.video.routes(2), "0 0 0 0 0 6");
        QCOMPARE(venue.card().relaysOn(), ChannelSet::upTo(5));
    }

    void callsAtOnceNeverShareAPresetsName()
    {
        const Venue venue;
        venue.files.write("presets/p.json", presetText("P"));
        venue.files.write("mailed.json", presetText("Twin"));
        std::vector<std::unique_ptr<Program>> calls;
        for (int count = 1; count <= 10; ++count) {
            calls.push_back(venue.start("presets duplicate P Twin"));
            calls.push_back(venue.start("presets import mailed.json"));
        }
        QCOMPARE(std::ranges::count(calls, 2, [](auto &call) { return call->finish().status; }),
                 19);
        QCOMPARE(venue.files.list("presets"), QStringList({"p.json", "twin.json"}));
    }

    void aRackHasOneHolder()
    {
        SKIP_ON_WINDOWS("symlinks");
        const Venue venue(true);
        QVERIFY(QFile::link(venue.files.path(), venue.files.path("again")));
        VERIFY_FAILS(rackctl("serve --rack again/rack.json", venue.files.path()), 1,
                     "is held by rackctl (process " + num(venue.holder->processId()) + ')');
        VERIFY_FAILS(rackctl("relay on 1 --model K8090 --port " + venue.files.path("power")), 1,
                     "in use by another program");
        const QFileInfo socket((*RackLock::forKey(venue.files.path("rack.json")))->socketName());
        QVERIFY(socket.exists());
        for (const QString &path : {socket.filePath(), socket.path()})
            QCOMPARE(QFile::permissions(path).toInt() & 0x77, 0);
    }

    void aKilledHolderBlocksNothing()
    {
        Venue venue(true);
        const std::unique_ptr<Program> watch = venue.start("watch");
        QVERIFY(watch->prints("power is online"));
        venue.holder->stop(Signal::Kill);
        const Ending orphaned = watch->finish();
        QCOMPARE(orphaned.status, 1);
        VERIFY_HAS(orphaned.err, "The program that held the rack ended");
        QCOMPARE(venue.run("relay on 1").text(), "power, relay 1: on\n");

        venue.hold();
        venue.holder->stop(Signal::Kill);
        venue.hold();
        QCOMPARE(venue.run("relay on 2").text(), "power, relay 2: on\n");
        QCOMPARE(venue.relaysOn(), "1, 2");
    }

    void aCallCutShortIsNeverSentAgain()
    {
        const Venue venue(true);
        connect(&venue.card(), &SimulatedCard::commanded, [&venue] { venue.holder->kill(); });
        // The recall still has its routes to make when the relay moves.
        const QByteArray port = venue.video.port().toUtf8() + '"';
        venue.edit(port, port + R"(, "gap_ms": 1000)");
        VERIFY_FAILS(venue.run("recall -", presetText("P", R"("power": {"relays": {"1": "on"}},
                         "hall": {"routes": {"1": 8, "2": 8, "3": 8, "4": 8, "5": 8}})")),
                     1, "ended before the command did");
        venue.holder->finish();
        QCOMPARE(venue.video.switcher().route(5), 5);
    }

    void anOffThatAnotherVersionCannotTakeSaysToRestartIt()
    {
        const Venue venue;
        const auto lock = RackLock::acquire(venue.files.path("rack.json"));
        QLocalServer other;
        QVERIFY(other.listen((*lock)->socketName()));
        connect(&other, &QLocalServer::newConnection,
                [&other] { other.nextPendingConnection()->write("{\"rackpanel\":1}\n"); });
        VERIFY_FAILS(venue.run("relay off 1"), 1,
                     "another version of Rackpanel. Restart that program");
    }

    void watchPrintsEachChange_data() { Venue::addWays(); }

    void watchPrintsEachChange()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        venue.edit(R"("timeout_ms")", R"("poll_ms": 100, "timeout_ms")");
        const std::unique_ptr<Program> text = venue.start("watch");
        for (int device = 1; device <= 3; ++device)
            QVERIFY(text->prints(" is online\n"));
        const std::unique_ptr<Program> json = venue.start("watch --json --device power");
        QVERIFY(json->prints(R"("kind": "online")"));
        QCOMPARE(venue.run("status").status, 0);

        venue.video.switcher().press(2, 1);
        QVERIFY(text->prints("  Hall, output 1 (Projector): input 2 (Camera)  [front panel]\n"));
        venue.card().setButton(3, true);
        QVERIFY(text->prints("  power, button 3: pressed\n"));
        QVERIFY(json->prints(R"("kind": "button", "number": 3, "value": "pressed")"));
        QCOMPARE(venue.run("relay on 1").status, 0);
        QVERIFY(json->prints(R"("kind": "relay", "number": 1, "value": "on", "by": "rackctl")"));
        QVERIFY(!json->out().contains("hall"));
        QCOMPARE(json->stop(Signal::Interrupt).status, 0);
        QCOMPARE(text->stop(Signal::Interrupt).status, 0);
        QCOMPARE(venue.commands(), 1);
    }

    void serveRunsButtonActions()
    {
        Venue venue;
        venue.edit(R"("K8090")",
                   R"("K8090", "actions": {"7": {"recall": "Gone"}, "8": {"recall": "Talk"}})");
        venue.files.write("presets/t.json", presetText("Talk", R"("hall": {"routes": {"1": 4}})"));
        venue.card().setJumper(true);
        venue.hold();
        QVERIFY(venue.holder->warns("Button 7 of power is set to recall \"Gone\""));
        QCOMPARE(venue.run("status --device power").status, 0);
        for (const int button : {8, 7}) {
            venue.card().setButton(button, true);
            venue.card().setButton(button, false);
        }
        QVERIFY(
            venue.holder->prints("1 of 1 confirmed  [preset \"Talk\", from button 8 of power]"));
        QVERIFY(venue.holder->warns("There is no preset \"Gone\""));
        QCOMPARE(venue.holder->stop(Signal::Terminate).status, 0);
        QCOMPARE(venue.video.routes(), "4 2 3 4 5 6 7 8");
        QCOMPARE(venue.commands(), 1);
    }

    void serveFinishesWhatIsUnderWayOnSigterm()
    {
        const Venue venue(true);
        connect(&venue.video.switcher(), &SimulatedSwitcher::commanded, [&venue](int, int output) {
            if (output == 1)
                venue.holder->terminate();
        });
        QCOMPARE(venue.run("route off 1 2 3 4 5 6 7 --device hall").text().count(": off\n"), 7);
        QCOMPARE(venue.holder->finish().status, 0);
        QCOMPARE(venue.video.routes(), "0 0 0 0 0 0 0 8");
        QVERIFY(!QFile::exists((*RackLock::forKey(venue.files.path("rack.json")))->socketName()));
    }

    void undoAndRedoUseTheHoldersHistory()
    {
        Venue venue;
        VERIFY_FAILS(venue.run("undo"), 1, "neither holds this rack");
        venue.hold();
        VERIFY_FAILS(venue.run("undo"), 1, "nothing to undo");
        QCOMPARE(venue.run("status").status, 0);
        QCOMPARE(
            venue
                .run("recall -",
                     presetText(
                         "P", R"("hall": {"routes": {"1": 2}}, "power": {"relays": {"3": "on"}})"))
                .status,
            0);
        // Each line comes when its device has answered.
        QStringList undone = venue.run("undo").text().split('\n', Qt::SkipEmptyParts);
        undone.sort();
        QCOMPARE(undone, QStringList({"Hall, output 1 (Projector): input 1 (Lectern)",
                                      "power, relay 3 (Fan): off"}));
        VERIFY_FAILS(venue.run("redo"), 2, "relay 3 (Fan): on. Add --yes");
        QCOMPARE(venue.commands(), 4);
        VERIFY_HAS(venue.run("redo --yes --json").text(),
                   R"("number": 3, "value": "on", "result": "confirmed"})");
        venue.video.switcher().press(5, 1);
        const Ending partly = venue.run("undo");
        QCOMPARE(partly.status, 1);
        VERIFY_HAS(partly.err, "it has been moved since");
        QCOMPARE(venue.relaysOn(), "");
    }

    void serveCanWaitForItsTurn()
    {
        Venue venue(true);
        const std::unique_ptr<Program> impatient = venue.start("serve --wait");
        QVERIFY(impatient->warns("Waiting for rackctl"));
        QCOMPARE(impatient->stop(Signal::Terminate).status, 0);
        const std::unique_ptr<Program> next = venue.start("serve --wait");
        QVERIFY(next->warns("Waiting for rackctl"));
        venue.holder->stop(Signal::Kill);
        QVERIFY(next->prints("power is online"));
        QCOMPARE(venue.commands(), 0);
    }

    void serveIsAVideohub()
    {
        Venue venue;
        venue.edit(R"("links")", R"("videohub": {"listen": "127.0.0.1:0"}, "links")");
        venue.hold();
        QVERIFY(waitUntil([&] { return venue.holder->out().contains("listens on"); }));
        QTcpSocket client;
        client.connectToHost(
            QHostAddress::LocalHost,
            QRegularExpression("port (\\d+)").match(venue.holder->out()).captured(1).toUShort());
        client.write("VIDEO OUTPUT LOCKS:\n0 O\n\nVIDEO OUTPUT ROUTING:\n0 4\n\n");
        QVERIFY(venue.holder->prints("input 5  [Videohub client 127.0.0.1]"));
        VERIFY_FAILS(venue.run("route 3 projector"), 1, "Locked by the Videohub client at 127.");
        QCOMPARE(venue.video.switcher().route(1), 5);
        QCOMPARE(venue.run("route 6 bar").status, 0);
        QByteArray told;
        QVERIFY(waitUntil([&] {
            return (told += client.readAll()).contains("VIDEO OUTPUT ROUTING:\n9 15\n\n");
        }));
    }
};

RACKPANEL_SUITE(HolderTest)

} // namespace rackpanel::test

#include "holder_test.moc"
