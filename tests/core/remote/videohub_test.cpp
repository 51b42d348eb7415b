#include "tests/core/remote/studio.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

namespace rackpanel::test {

class VideohubTest : public QObject
{
    Q_OBJECT

private slots:
    void sendsThePrelude()
    {
        const Studio studio(R"("devices": ["foyer"])");
        const HubClient client(studio);
        QCOMPARE(QString(client.prelude).replace(QRegularExpression("ID: [0-9A-F]{12}\n"), "ID\n"),
                 "PROTOCOL PREAMBLE:\nVersion: 2.7\n\n"
                 "VIDEOHUB DEVICE:\nDevice present: true\nModel name: Rackpanel Videohub\n"
                 "Friendly name: Rackpanel rack\nUnique ID\nVideo inputs: 8\n"
                 "Video processing units: 0\nVideo outputs: 6\nVideo monitoring outputs: 0\n"
                 "Serial ports: 0\n\n"
                 "INPUT LABELS:\n0 Input 1\n1 Input 2\n2 Input 3\n3 Input 4\n4 Input 5\n5 Input 6\n"
                 "6 Off\n7 Unknown\n\n"
                 "OUTPUT LABELS:\n0 foyer 1\n1 foyer 2\n2 foyer 3\n3 foyer 4\n4 foyer 5\n"
                 "5 foyer 6\n\n"
                 "VIDEO OUTPUT LOCKS:\n0 U\n1 U\n2 U\n3 U\n4 U\n5 U\n\n"
                 "VIDEO OUTPUT ROUTING:\n0 0\n1 1\n2 2\n3 3\n4 4\n5 5\n\n"
                 "CONFIGURATION:\nTake Mode: false\n\nEND PRELUDE:\n\n");
        QCOMPARE(HubClient(studio).prelude, client.prelude);
    }

    void aLeadersRouteMovesItsFollowersAndHeedsTheirLocks()
    {
        Studio studio(R"("devices": ["foyer"])");
        VERIFY_OK(editDevice(studio.rack->document(), "hall", [](DeviceConfig &hall) {
            hall.follows = "foyer";
            hall.locked = {3};
        }));
        HubClient client(studio);
        VERIFY_HAS(client.prelude, "1 U\n2 L\n");
        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n2 4\n\n"), "NAK\n\n");
        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n0 4\n\n"), "ACK\n\n");
        studio.runFor(1s);
        QCOMPARE(studio.commands, (QStringList{"foyer 1=5", "hall 1=5"}));
    }

    void theIdentityOutlivesTheServerAndItsLocksDoNot()
    {
        const SimulatedRack rig(R"("videohub": {"listen": "127.0.0.1:0"})");
        QByteArrayList preludes;
        while (preludes.size() < 2) {
            HubServer server(*rig.dispatcher);
            server.start();
            QTcpSocket client;
            client.connectToHost(QHostAddress::LocalHost, portOf(server));
            // Some clients take their first read for the whole prelude.
            QVERIFY(spinUntil([&] { return client.bytesAvailable() > 0; }));
            preludes << client.readAll();
            QVERIFY(preludes.last().endsWith("END PRELUDE:\n\n"));
            client.write("VIDEO OUTPUT LOCKS:\n0 O\n\n");
            QVERIFY(spinUntil([&] { return !rig.rack->locks().lockOwner("hall", 1).isEmpty(); }));
        }
        QCOMPARE(preludes.first(), preludes.last());
    }

    void actsOnABlockOnlyOnceItIsWhole()
    {
        Studio studio;
        HubClient client(studio);
        HubClient other(studio);
        for (const char byte : QByteArray("VIDEO OUTPUT ROUTING:\r\n0 4\r\n\r")) {
            client.putChar(byte);
            client.flush();
            QCOMPARE(other.ask(), "");
        }
        QVERIFY(!studio.rack->isBusy());
        QCOMPARE(client.ask("\n"), "ACK\n\n");
        studio.runFor(100ms);
        QCOMPARE(studio.commands, {"hall 1=5"});
    }

    void answersEachBlockOnceAndInOrder()
    {
        Studio studio;
        HubClient client(studio);
        QCOMPARE(client.ask("PING:\n\nPING\n\nnonsense\n\n\n\nping:\r\n\r\n"),
                 "ACK\n\nACK\n\nNAK\n\nACK\n\n");
        for (const QByteArray header :
             {"PROTOCOL PREAMBLE:\n", "CONFIGURATION:\n", "END PRELUDE:\n", "INPUT LABELS:\n",
              "OUTPUT LABELS:\n", "VIDEO OUTPUT LOCKS:\n", "VIDEO OUTPUT ROUTING:\n"}) {
            const QByteArray rest = client.prelude.mid(client.prelude.indexOf(header));
            QCOMPARE(client.ask(header.toLower() + '\n'),
                     "ACK\n\n" + rest.left(rest.indexOf("\n\n") + 2));
        }
        for (const char *line : {"14 0", "0 18", "-1 0", "0 -1", "0", "a b", "0 1 2", "0 9", "0 10",
                                 "8 0", "0 1\n8 0", "4294967296 1"})
            QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n" + QByteArray(line) + "\n\n"), "NAK\n\n");
        for (const char *block :
             {"VIDEO OUTPUT ROUTING\n0 1", "SERIAL PORT ROUTING:\n0 1", "VIDEO OUTPUT LOCKS:\n0 X",
              "INPUT LABELS:\n8 Black", "INPUT LABELS:\n0 \xFF", "INPUT LABELS:\n0 a\x1b[2J"})
            QCOMPARE(client.ask(QByteArray(block) + "\n\n"), "NAK\n\n");
        QCOMPARE(client.ask(QByteArray("PING:\n\n").repeated(2000)),
                 QByteArray("ACK\n\n").repeated(2000));
        studio.runFor(10s);
        QCOMPARE(client.ask(), "");
        QCOMPARE(studio.commands, QStringList());
    }

    void skipsWhatTelnetSays()
    {
        Studio studio;
        HubClient client(studio);
        const QByteArray offers =
            QByteArray::fromHex("FFFB1F FFFB20 FFFD01 FFFD0A FFFA1F0050000AFFF0 FFF1");
        QCOMPARE(client.ask(offers + "OUTPUT LABELS:\r\n0 Desk\r\n\r\n"),
                 "ACK\n\nOUTPUT LABELS:\n0 Desk\n\n");
        QCOMPARE(client.ask(QByteArray("PING:\r\0\r\0", 9)), "ACK\n\n");
    }

    void aBlockOfRoutesDoesWhatCanBeDone()
    {
        Studio studio;
        VERIFY_OK(setLocked(*studio.rack, "hall", {2}, true));
        studio.setPlugged("foyer", false);
        HubClient client(studio);
        studio.takeActivity();
        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n0 4\n1 1\n2 9\n3 5\n8 11\n9 17\n\n"),
                 "ACK\n\nVIDEO OUTPUT ROUTING:\n1 1\n2 2\n8 17\n9 17\n\n");
        QCOMPARE(
            studio.takeActivity().first(3),
            (QStringList{
                "Hall: skipped output 2. Locked by the operator. [Videohub client 127.0.0.1]",
                "Hall: skipped output 3. Unknown is no input that can be chosen. [Videohub client "
                "127.0.0.1]",
                "foyer: skipped output 1. The switcher is offline. [Videohub client 127.0.0.1]"}));
        // A lock that comes meanwhile stops only its own output.
        VERIFY_OK(setLocked(*studio.rack, "hall", {4}, true));
        studio.runFor(1s);
        QCOMPARE(studio.commands, {"hall 1=5"});
        VERIFY_HAS(client.ask(), "VIDEO OUTPUT ROUTING:\n3 3\n\n");

        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n1 5\n8 11\n\n"),
                 "NAK\n\nVIDEO OUTPUT ROUTING:\n1 1\n8 17\n\n");
        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n0 2\n1 5\n2 11\n\n"), "NAK\n\n");
        VERIFY_HAS(studio.takeActivity().last(), "joins two switchers");
        studio.setPlugged("foyer", true);
        QCOMPARE(studio.commands, {"hall 1=5"});
    }

    void reportsARouteOnceItIsTrue()
    {
        Studio studio;
        HubClient client(studio);
        HubClient other(studio);
        studio.takeActivity();
        QCOMPARE(client.ask("Video Output Routing:\r\n0 1\r\n13 16\r\n\r\n"), "ACK\n\n");
        studio.runFor(100ms);
        const QByteArray pushed = "VIDEO OUTPUT ROUTING:\n0 1\n\nVIDEO OUTPUT ROUTING:\n13 16\n\n";
        QCOMPARE(client.ask(), pushed);
        QCOMPARE(other.ask(), pushed);
        QCOMPARE(studio.commands.join(", "), "hall 1=2, foyer 6=0");
        QCOMPARE(studio.takeActivity().last(), "foyer, output 6: off [Videohub client 127.0.0.1]");

        studio.submit({{"foyer", 1, Route{3}}, {"power", 1, SwitchRelay{true}}});
        studio.switcher().press(8, 2);
        studio.runFor(3s);
        QCOMPARE(other.ask(), "VIDEO OUTPUT ROUTING:\n8 12\n\nVIDEO OUTPUT ROUTING:\n1 7\n\n");
    }

    void aLostLinkShowsAsUnknown()
    {
        Studio studio;
        HubClient client(studio);
        studio.switcher("foyer").setPlugged(false);
        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n8 11\n\n"), "ACK\n\n");
        studio.setPlugged("foyer", false);
        QCOMPARE(client.ask(), "VIDEO OUTPUT ROUTING:\n8 17\n\n"
                               "VIDEO OUTPUT ROUTING:\n9 17\n10 17\n11 17\n12 17\n13 17\n\n");
        VERIFY_HAS(HubClient(studio).prelude, "\n7 7\n8 17\n9 17\n");
        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n8 11\n\n"), "NAK\n\n");
        studio.setPlugged("foyer", true);
        VERIFY_HAS(client.ask(), "ROUTING:\n8 10\n\n");
    }

    void aRefusedSwitchIsAnsweredWithTheTruth()
    {
        Studio studio;
        VERIFY_OK(edit(studio.rack->document(), [](RackConfig &rack) {
            rack.videohub.devices = {"cameras"};
            return rack.place({.id = "cameras", .model = *findModel("VS-1202N")}, "sim");
        }));
        studio.runFor(1s);
        studio.switcher("cameras").quirks().refusesOff = true;
        HubClient client(studio);
        QCOMPARE(client.ask("VIDEO OUTPUT ROUTING:\n1 12\n\n"), "ACK\n\n");
        studio.runFor(3s);
        QCOMPARE(client.ask(), "VIDEO OUTPUT ROUTING:\n1 1\n\n");
    }

    void locksBelongToAnAddress()
    {
        Studio studio;
        HubClient other(studio, "127.0.0.2");
        QCOMPARE(HubClient(studio).ask("VIDEO OUTPUT LOCKS:\n0 O\n\n"),
                 "ACK\n\nVIDEO OUTPUT LOCKS:\n0 O\n\n");
        QCOMPARE(other.ask("VIDEO OUTPUT ROUTING:\n0 1\n\nVIDEO OUTPUT LOCKS:\n0 U\n\n"
                           "VIDEO OUTPUT LOCKS:\n0 O\n\n"),
                 "VIDEO OUTPUT LOCKS:\n0 L\n\nNAK\n\nNAK\n\nNAK\n\n");
        QCOMPARE(studio.submit({{"hall", 1, Route{3}}}).count(Outcome::Kind::Locked), 1);
        HubClient owner(studio);
        VERIFY_HAS(owner.prelude, "LOCKS:\n0 O\n1 U\n");
        QCOMPARE(owner.ask("VIDEO OUTPUT LOCKS:\n0 U\n\nVIDEO OUTPUT LOCKS:\n0 o\n\n"
                           "VIDEO OUTPUT ROUTING:\n0 0\n\n"),
                 "ACK\n\nVIDEO OUTPUT LOCKS:\n0 U\n\nACK\n\nVIDEO OUTPUT LOCKS:\n0 O\n\nACK\n\n");
        other.ask();
        QCOMPARE(other.ask("VIDEO OUTPUT LOCKS:\n0 F\n\n"), "ACK\n\nVIDEO OUTPUT LOCKS:\n0 U\n\n");
        QVERIFY(!studio.files.read("rack.json").contains("locked"));
        VERIFY_HAS(studio.takeActivity().join('\n'), "unlocked [Videohub client 127.0.0.2]");
    }

    void noClientBreaksTheOperatorsLock()
    {
        Studio studio;
        HubClient client(studio);
        VERIFY_OK(setLocked(*studio.rack, "foyer", {1}, true));
        QCOMPARE(client.ask("VIDEO OUTPUT LOCKS:\n8 F\n\nVIDEO OUTPUT LOCKS:\n8 U\n\n"
                            "VIDEO OUTPUT LOCKS:\n8 O\n\nVIDEO OUTPUT ROUTING:\n8 12\n\n"),
                 "VIDEO OUTPUT LOCKS:\n8 L\n\nNAK\n\nNAK\n\nNAK\n\nNAK\n\n");
        client.ask("VIDEO OUTPUT LOCKS:\n9 O\n\n");
        VERIFY_OK(setLocked(*studio.rack, "foyer", {1, 2}, false));
        QCOMPARE(client.ask(), "VIDEO OUTPUT LOCKS:\n8 U\n\nVIDEO OUTPUT LOCKS:\n9 U\n\n");
    }

    void labelsWorkBothWays()
    {
        Studio studio;
        HubClient client(studio);
        QCOMPARE(client.ask("OUTPUT LABELS:\n8 Café bar\n\n"),
                 "ACK\n\nOUTPUT LABELS:\n8 Café bar\n\n");
        VERIFY_HAS(studio.files.read("rack.json"), R"("outputs": {"1": "Café bar"})");
        VERIFY_HAS(studio.takeActivity().last(), "(Café bar) [Videohub client 127.0.0.1]");
        VERIFY_OK(editDevice(studio.rack->document(), "foyer", [](DeviceConfig &foyer) {
            foyer.labels[LabelKind::Input] = {
                {1, "Camera"}, {2, "Stage:"}, {3, "camera"}, {4, "Off"}};
        }));
        QCOMPARE(
            client.ask("INPUT LABELS:\n11 Stage\n\n"),
            "INPUT LABELS:\n10 Camera (foyer)\n11 Stage\n12 camera (2)\n13 Off (2)\n\nACK\n\n");
        VERIFY_HAS(studio.files.read("rack.json"), "\"Stage:\"");

        studio.files.write("rack.json", "{");
        QCOMPARE(client.ask("INPUT LABELS:\n0 New\n\n"), "NAK\n\n");
    }

    void mendsLabelsForTheWire()
    {
        Studio studio;
        HubClient client(studio);
        VERIFY_OK(editDevice(studio.rack->document(), "hall", [](DeviceConfig &hall) {
            hall.labels[LabelKind::Input] = {{1, " two\r\nlines :: "},     {2, " : "},
                                             {3, "the END  PRELUDE:"},     {4, QString(30, u'é')},
                                             {5, QString(46, 'a') + ":b"}, {6, QString(60, 'b')},
                                             {7, QString(61, 'b')}};
        }));
        VERIFY_HAS(client.ask(), "INPUT LABELS:\n0 two lines\n1 Input 2\n2 the END-PRELUDE\n3 "
                                     + QString(23, u'é') + "\n4 " + QString(46, 'a') + "\n5 "
                                     + QString(47, 'b') + "\n6 " + QString(43, 'b') + " (2)\n");
    }
};

RACKPANEL_SUITE(VideohubTest)

} // namespace rackpanel::test

#include "videohub_test.moc"
