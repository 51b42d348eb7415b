#include "tests/core/remote/studio.h"
#include "tests/support/half_close.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class VideohubClientsTest : public QObject
{
    Q_OBJECT

private slots:
    void servesAClientThatHasClosed()
    {
        Studio studio;
        QTcpSocket hasty;
        hasty.connectToHost(QHostAddress::LocalHost, portOf(studio.server));
        QVERIFY(hasty.waitForConnected());
        hasty.write(QByteArray("PING:\n\n").repeated(500) + "VIDEO OUTPUT ROUTING:\n0 4\n\n");
        QVERIFY(hasty.waitForBytesWritten());
        hasty.close();
        QVERIFY(spinUntil([&] { return studio.rack->isBusy(); }));
        studio.runFor(100ms);
        QCOMPARE(studio.commands, {"hall 1=5"});
    }

    void aPushToAClientThatHasClosedLosesNoRequest()
    {
        Studio studio;
        HubClient hasty(studio);
        hasty.write("VIDEO OUTPUT ROUTING:\n0 4\n\n");
        QVERIFY(hasty.waitForBytesWritten());
        hasty.abort();
        // The first push brings the reset, and the second fails, before the event loop has run.
        studio.rack->submit({.changes = changesFor("foyer", {1, 2, 3}, Route{6})});
        studio.clock.advance(100ms);
        QVERIFY(spinUntil([&] { return studio.server.state().clients.isEmpty(); }));
        QVERIFY(studio.runUntil([&] { return studio.switcher().route(1) == 5; }));
    }

    void answersAClientThatHasOnlyStoppedSending()
    {
        const Studio studio;
        HubClient client(studio);
        client.write("PING:\n\n");
        QVERIFY(client.waitForBytesWritten());
        stopSending(client.socketDescriptor());
        QCOMPARE(client.readThrough("\n\n"), "ACK\n\n");
    }

    void dropsAClientBeyondALimit_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("reason");
        QTest::newRow("HTTP") << QByteArray("POST / HTTP/1.1\r\nHost: a\r\n\r\n") << "HTTP request";
        QTest::newRow("line") << QByteArray(1025, 'a') << "more than 1024 bytes";
        QTest::newRow("block") << "INPUT LABELS:\n" + QByteArray("0 abcde\n").repeated(33'000)
                               << "more than 256 KiB";
        QTest::newRow("queue") << QByteArray("a\n\n").repeated(10'000) << "requests waiting";
    }

    void dropsAClientBeyondALimit()
    {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, reason);
        Studio studio;
        HubClient client(studio);
        HubClient other(studio);
        client.write(bytes + "\n\nVIDEO OUTPUT ROUTING:\n0 4\n\n");
        QVERIFY(client.isDropped());
        VERIFY_HAS(studio.takeActivity().last(), reason);
        studio.runFor(100ms);
        QCOMPARE(studio.commands, QStringList());
        QCOMPARE(other.ask("PING:\n\n"), "ACK\n\n");
    }

    void dropsAClientThatDoesNotRead()
    {
        Studio studio;
        VERIFY_OK(editDevice(studio.rack->document(), "hall", [](DeviceConfig &hall) {
            for (int input = 1; input <= 8; ++input)
                hall.setLabel(LabelKind::Input, input, QString(47, QChar('a' + input)));
        }));
        HubClient deaf(studio);
        HubClient other(studio);
        deaf.setReadBufferSize(1);
        QVERIFY(spinUntil([&] {
            // No faster than the other client is served, so that the queue is not what overflows.
            deaf.write(QByteArray("INPUT LABELS:\n\n").repeated(200));
            other.ask(QByteArray("INPUT LABELS:\n\n").repeated(200));
            return studio.server.state().clients.size() == 1;
        }));
        VERIFY_HAS(studio.takeActivity().last(), "2 MiB unread");
        QCOMPARE(other.ask("PING:\n\n"), "ACK\n\n");
    }

    void admitsOnlySoManyAndOnlyTheAllowed()
    {
        Studio studio(R"("allow": ["127.0.0.0/30"])");
        QCOMPARE(HubClient(studio, "127.0.0.4").prelude, "");
        VERIFY_HAS(studio.takeActivity().last(),
                   "127.0.0.4 was refused: it is not in the allow list");
        std::deque<HubClient> clients;
        while (clients.size() < 64)
            QVERIFY(!clients.emplace_back(studio, "127.0.0.3").prelude.isEmpty());
        QCOMPARE(HubClient(studio).prelude, "");
        VERIFY_HAS(studio.takeActivity().last(), "64 are connected already");
        QCOMPARE(clients.front().ask("PING:\n\n"), "ACK\n\n");
    }

    void clientsThatTakeTurnsDoNotFloodTheLog()
    {
        Studio studio(R"("allow": ["127.0.0.1"])");
        studio.takeActivity();
        for (int round = 0; round < 10; ++round) {
            QCOMPARE(HubClient(studio, "127.0.0.3").prelude, "");
            QCOMPARE(HubClient(studio, "127.0.0.4").prelude, "");
        }
        QCOMPARE(studio.takeActivity().size(), 2);

        HubClient first(studio);
        HubClient second(studio);
        studio.takeActivity();
        for (int round = 0; round < 10; ++round) {
            QCOMPARE(first.ask("VIDEO OUTPUT ROUTING:\n99 0\n\n"), "NAK\n\n");
            QCOMPARE(second.ask("VIDEO OUTPUT ROUTING:\n0 9\n\n"), "NAK\n\n");
        }
        QVERIFY(studio.takeActivity().size() <= 2);
    }

    void aMistakeInItsSettingsLeavesTheRackRunning()
    {
        Studio studio(R"("devices": ["power"])");
        QVERIFY(!studio.server.state().port.has_value());
        VERIFY_HAS(studio.server.state().trouble, "never served");
        QVERIFY(studio.submit({{"hall", 1, Route{3}}}).isComplete());
    }

    void followsTheRackFile()
    {
        Studio studio(R"("enabled": false, "devices": ["hall"])");
        QVERIFY(!studio.server.state().port.has_value());
        VERIFY_OK(studio.editHub([](VideohubConfig &hub) { hub.enabled = true; }));
        HubClient first(studio);
        first.ask("VIDEO OUTPUT LOCKS:\n0 O\n\n");
        VERIFY_OK(studio.editHub([](VideohubConfig &hub) { hub.devices << "foyer"; }));
        QVERIFY(first.isDropped());
        QCOMPARE(studio.rack->locks().lockOwner("hall", 1), "");
        HubClient second(studio);
        VERIFY_HAS(second.prelude, "\n7 Input 8\n8 Off\n9 Unknown\n10 Input 1 (foyer)\n");
        VERIFY_OK(studio.editHub([](VideohubConfig &hub) { hub.enabled = false; }));
        QVERIFY(second.isDropped());
        QVERIFY(!studio.server.state().port.has_value());
    }

    void isOffAndOnLoopbackByDefault()
    {
        const SimulatedRack rig;
        HubServer server(*rig.dispatcher);
        server.start();
        QVERIFY(!server.state().port.has_value());
        const HubAccess access = *HubAccess::from({});
        QCOMPARE(access.address.toString() + ':' + QString::number(access.port), "127.0.0.1:9990");
        QVERIFY(access.allows(QHostAddress("::ffff:127.0.0.1")));
        QVERIFY(!access.allows(QHostAddress("192.0.2.7")));
    }

    void aPortInUseStopsNothingElse()
    {
        Studio studio;
        QTcpServer occupant;
        QVERIFY(occupant.listen(QHostAddress::LocalHost));
        VERIFY_OK(studio.editHub(
            [&](VideohubConfig &hub) { hub.listen = QString::number(occupant.serverPort()); }));
        VERIFY_HAS(studio.server.state().trouble, "the port is in use");
        QCOMPARE(studio.submit({{"hall", 1, Route{3}}}).count(Outcome::Kind::Confirmed), 1);
        occupant.close();
        QVERIFY(spinUntil([&] { return studio.server.state().port.has_value(); }));
        QCOMPARE(studio.server.state().trouble, "");
    }
};

RACKPANEL_SUITE(VideohubClientsTest)

} // namespace rackpanel::test

#include "videohub_clients_test.moc"
