#include "core/base/text.h"
#include "tests/cli/mqtt_venue.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QJsonObject>
#include <QRegularExpression>
#include <QTcpSocket>

namespace rackpanel::test {

class KramerTest : public QObject
{
    Q_OBJECT

    /// Adds the simulated 64x64 "big" and the SWT3-41-H "desk", which has no off.
    static void addUnits(const Venue &venue)
    {
        venue.edit(R"("links": [)", R"("links": [
            {"port": "sim", "devices": [{"id": "big", "model": "Protocol 2000", "size": "64x64"}]},
            {"port": "sim", "devices": [{"id": "desk", "model": "SWT3-41-H"}]},)");
    }

private slots:
    void aUnitIsDetectedRoutedAndRead_data()
    {
        QTest::addColumn<QString>("where");
        QTest::addColumn<QString>("baud");
        if (!isWindows)
            QTest::newRow("terminal") << "--link @"
                                      << R"(, "baud": 115200)";
        QTest::newRow("TCP") << "--listen 0"
                             << "";
    }

    void aUnitIsDetectedRoutedAndRead()
    {
        QFETCH(QString, where);
        QFETCH(const QString, baud);
        const Scratch files;
        Program simulator(QProcess::splitCommand("simulate Protocol-3000 --size 3x2 "
                                                 + where.replace('@', files.path("port"))),
                          files.path());
        QVERIFY(simulator.prints(" on ") && simulator.prints("\n"));
        const QString port = "--port " + simulator.out().section(" on ", 1).trimmed();
        VERIFY_HAS(
            rackctl("detect --json " + port).text(),
            R"({"model": "Protocol 3000", "machine": 1, "dialect": "vid", "size": "3x2", "level": "audio")"
                + baud + '}');

        const QString unit = port + " --model Protocol-3000 --size 3x2 ";
        QCOMPARE(rackctl(unit + "route 3 all").status, 0);
        QVERIFY(simulator.prints("machine 1: 1=3 2=3\n"));
        QCOMPARE(rackctl(unit + "--level audio route off 2").status, 0);
        VERIFY_HAS(rackctl(unit + "status --json").text(),
                   R"("routes": {"1": 3, "2": 3}, "signals": {"1": true, "2": false, "3": true})");
        VERIFY_HAS(rackctl(unit + "--level audio status --json").text(),
                   R"("routes": {"1": 1, "2": "off"}})");
    }

    void theSpeedIsTheLinks()
    {
        SKIP_ON_WINDOWS("a pseudo-terminal");
        const Cable cable("VS-211UHD");
        const QString unit = "--model Protocol-3000 --size 2x1 --port " + cable.port();
        VERIFY_FAILS(rackctl(unit + " route 2 1"), 1, "another speed than 115200 baud");
        QCOMPARE(cable.switchings(), 0);
        QCOMPARE(rackctl(unit + " --baud 9600 route 2 1").status, 0);
        QCOMPARE(cable.routes(), "2");
    }

    void wrongCallsAreExplained()
    {
        VERIFY_FAILS(rackctl("--port sim --model Protocol-2000 status"), 2, "needs its size");
        VERIFY_FAILS(rackctl("--port sim --model VS-808 --size 4x4 status"), 2, "has no size");
        VERIFY_FAILS(rackctl("--port sim --model VS-808 --baud 1200 status"), 2, "only at 9600");
        VERIFY_FAILS(rackctl("--demo --size 4x4 status"), 2, "goes with --port");
        VERIFY_FAILS(rackctl("--port udp://127.0.0.1:50000 --model VP-444 status"), 2,
                     "UDP is not supported");
        VERIFY_FAILS(rackctl("--port sim --model VP-440 route off 1"), 2, "cannot disconnect");
    }

    void theLargestWorksFromFilesAndEveryService()
    {
        SKIP_ON_WINDOWS("the MQTT bridge");
        const Broker broker;
        MqttVenue venue(broker, R"("control": true, "home_assistant": true)");
        addUnits(venue);
        venue.edit(R"("links")",
                   R"("videohub": {"listen": "127.0.0.1:0", "devices": ["big"]}, "links")");
        venue.connect();
        QCOMPARE(venue
                     .run("labels import -",
                          "device,kind,number,label\nbig,input,64,Roof\nbig,output,64,Wall\n")
                     .status,
                 0);
        QCOMPARE(venue.run("status --device big").status, 0);
        QCOMPARE(venue.run("save Start --device big").status, 0);

        QCOMPARE(venue.command("device/big/output/63/set", "Roof"), "ok");
        VERIFY_HAS(venue.command("device/desk/output/1/set", "off"), "cannot disconnect");
        const auto optionsOf = [&venue](const QString &id, const QString &output) {
            for (const QString &payload : venue.listener->last()) {
                if (const QJsonDocument config = QJsonDocument::fromJson(payload.toUtf8());
                    config["dev"]["name"] == id)
                    return config["cmps"][output]["options"].toArray().size();
            }
            return qsizetype(0);
        };
        QCOMPARE(optionsOf("big", "output_64"), 65);
        QCOMPARE(optionsOf("desk", "output_1"), 4);

        QTcpSocket client;
        client.connectToHost(QHostAddress::LocalHost, QRegularExpression("listens on.*port (\\d+)")
                                                          .match(venue.holder->out())
                                                          .captured(1)
                                                          .toUShort());
        client.write("VIDEO OUTPUT ROUTING:\n63 40\n\n");
        QVERIFY(venue.listener->settlesOn("r/hall/device/big/output/64", "41"));
        QCOMPARE(venue.run("recall Start").status, 0);
        QVERIFY(venue.listener->settlesOn("r/hall/device/big/output/64", "64"));
    }
};

RACKPANEL_SUITE(KramerTest)

} // namespace rackpanel::test

#include "kramer_test.moc"
