#include "core/base/text.h"
#include "core/seat/rack_lock.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QRegularExpression>
#include <QTcpSocket>

#include <fcntl.h>
#include <sys/stat.h>

namespace rackpanel::test {

/// Real processes that are blocked, stopped and interrupted half way.
class StallsTest : public QObject
{
    Q_OBJECT

    static qsizetype waitingCalls(const Venue &venue)
    {
        const QFileInfo prefix((*RackLock::forKey(venue.files.path("rack.json")))->ticketPrefix());
        return prefix.dir().entryList({prefix.fileName() + "*[0-9]"}, QDir::Files).size();
    }

    /// Returns once the call has its place in the queue.
    static std::unique_ptr<Program> enqueue(const Venue &venue, const QString &line)
    {
        const qsizetype before = waitingCalls(venue);
        std::unique_ptr<Program> call = venue.start(line);
        waitUntil([&] { return waitingCalls(venue) > before; });
        return call;
    }

    /// Returns while the toggle is still waiting for the card to answer a question.
    static std::unique_ptr<Program> startSlowToggle(const Venue &venue)
    {
        venue.card().setPlugged(false);
        std::unique_ptr<Program> call = venue.start("relay toggle 1 --trace");
        call->warns("sent       04 18");
        return call;
    }

private slots:
    void outputThatNobodyReadsBlocksNothing()
    {
        const Venue venue;
        const QByteArray path = venue.files.path("terminal").toUtf8();
        QCOMPARE(::mkfifo(path, S_IRWXU), 0);
        QFile terminal;
        QVERIFY(terminal.open(::open(path, O_RDWR | O_NONBLOCK),
                              QIODevice::ReadWrite | QIODevice::Unbuffered,
                              QFile::AutoCloseHandle));
        while (terminal.write(QByteArray(4096, '.')) > 0) {
        }
        Program watch({"-c", "exec \"$0\" --rack rack.json watch --trace >terminal 2>&1",
                       PROGRAMS_DIR "/rackctl"},
                      venue.files.path(), "/bin/sh");
        QVERIFY(waitUntil([&] { return !venue.power.heard().isEmpty(); }));
        QCOMPARE(venue.run("relay on 1 2").status, 0);
        QCOMPARE(venue.run("relay off all").status, 0);

        QByteArray shown;
        QVERIFY(
            waitUntil([&] { return (shown += terminal.read(65536)).contains("relay 2: off"); }));
        while (terminal.write(QByteArray(4096, '.')) > 0) {
        }
        QCOMPARE(venue.run("relay on 3").status, 0);
        QCOMPARE(watch.stop(Signal::Terminate).status, 0);
    }

    void aPipeInPlaceOfAFileBlocksNothing()
    {
        const Venue venue;
        QCOMPARE(::mkfifo(qPrintable(venue.files.path("rack.json.schedule")), S_IRWXU), 0);
        QCOMPARE(venue.run("relay off 2").status, 0);
    }

    void aStoppedHolderIsNoticedAndCarriesNothingOutLate()
    {
        Venue venue;
        venue.edit(R"("K8090")", R"("K8090", "actions": {"8": {"recall": "Talk"}})");
        venue.edit(R"("links")", R"("videohub": {"listen": "127.0.0.1:0"}, "links")");
        venue.files.write("presets/t.json", presetText("Talk", R"("hall": {"routes": {"1": 4}})"));
        venue.card().setJumper(true);
        venue.hold();
        QCOMPARE(venue.run("status").status, 0);
        QTcpSocket client;
        client.connectToHost(
            QHostAddress::LocalHost,
            QRegularExpression("port (\\d+)").match(venue.holder->out()).captured(1).toUShort());
        QByteArray told;
        QVERIFY(waitUntil([&] { return (told += client.readAll()).contains("END PRELUDE"); }));
        const std::unique_ptr<Program> watch = venue.start("watch");
        QVERIFY(watch->prints("power is online"));
        const std::unique_ptr<Program> halfWay = startSlowToggle(venue);

        venue.holder->signal(Signal::Freeze);
        venue.card().setPlugged(true);
        venue.card().setButton(8, true);
        client.write("VIDEO OUTPUT ROUTING:\n1 4\n\nVIDEO OUTPUT LOCKS:\n2 O\n\n");
        VERIFY_FAILS(venue.run("relay on 2"), 1, "does not answer. Nothing was sent.");
        VERIFY_FAILS(halfWay->finish(), 1, "has stopped answering");
        QVERIFY(watch->warns("has stopped answering"));

        venue.holder->signal(Signal::Thaw);
        QVERIFY(waitUntil([&] { return (told += client.readAll()).count("NAK\n\n") == 2; }));
        QVERIFY(watch->prints("button 8: pressed"));
        QCOMPARE(venue.run("status").status, 0);
        const QString complaints = venue.holder->stop(Signal::Terminate).err;
        VERIFY_HAS(complaints, "output 1 (Projector) failed. The program stood still");
        VERIFY_HAS(complaints, "output 2 failed. The program stood still");
        QCOMPARE(venue.commands(), 0);
    }

    void aCallThatSatOutAStallIsDropped()
    {
        const Venue venue(true);
        venue.holder->signal(Signal::Freeze);
        // Its failure marks the five seconds, by which time the second call is still waiting.
        const std::unique_ptr<Program> first = enqueue(venue, "relay on 1");
        VERIFY_FAILS(first->finish(), 1, "does not answer");
        const std::unique_ptr<Program> second = enqueue(venue, "relay on 2");
        venue.holder->signal(Signal::Thaw);
        VERIFY_FAILS(second->finish(), 1, "stood still");
        QVERIFY(venue.holder->warns("\"relay on 2\" came too late"));
        QCOMPARE(venue.run("relay on 3").status, 0);
        QCOMPARE(venue.relaysOn(), "3");
    }

    void aStoppedOneShotIsNoticedAndDropsItsCommand()
    {
        const Venue venue;
        const std::unique_ptr<Program> stopped = startSlowToggle(venue);
        stopped->signal(Signal::Freeze);
        VERIFY_FAILS(venue.run("relay on 2"), 1, "does not answer. Nothing was sent.");
        venue.card().setPlugged(true);
        VERIFY_FAILS(stopped->stop(Signal::Thaw), 1, "stood still");
        QCOMPARE(venue.commands(), 0);
    }

    void anInterruptedCallIsNotCarriedOut_data() { Venue::addWays(); }

    void anInterruptedCallIsNotCarriedOut()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        const std::unique_ptr<Program> call = startSlowToggle(venue);
        call->stop(Signal::Interrupt);
        QCOMPARE(call->exitStatus(), QProcess::CrashExit);
        QCOMPARE(waitingCalls(venue), 0);
        const QString lockFile =
            "/var/lock/LCK.."
            + QFileInfo(venue.power.port()).canonicalFilePath().mid(5).replace('/', '_');
        QVERIFY(held || !QFile::exists(lockFile));
        venue.card().setPlugged(true);
        QCOMPARE(venue.run("relay on 2").status, 0);
        QCOMPARE(venue.relaysOn(), "2");
    }

    void callsRunInTheOrderInWhichTheyCame()
    {
        const Venue venue;
        QString order;
        connect(&venue.card(), &SimulatedCard::commanded,
                [&order](ChannelSet moved) { order += toText(moved); });
        std::vector<std::unique_ptr<Program>> calls;
        {
            const auto slowCall = RackLock::acquire(venue.files.path("rack.json"));
            for (int relay = 1; relay <= 8; ++relay)
                calls.push_back(enqueue(venue, "relay on " + num(relay)));
            calls.at(2)->stop(Signal::Kill);
        }
        for (const std::unique_ptr<Program> &call : calls)
            call->finish();
        QCOMPARE(order, "1245678");
    }
};

RACKPANEL_SUITE(StallsTest)

} // namespace rackpanel::test

#include "stalls_unix_test.moc"
