#include "tests/cli/mqtt_venue.h"
#include "tests/support/suite.h"

#include <QStringEncoder>
#include <QTcpServer>

namespace rackpanel::test {

/// Brokers that are guarded, missing, frozen or shared.
class BrokersTest : public QObject
{
    Q_OBJECT

private slots:
    void eachRefusalHasItsOwnMessage()
    {
        const Broker broker(Broker::Guard::Tls);
        MqttVenue venue(
            broker,
            R"("control": true, "username": "hall", "password_file": "secret", "ca_file": "ca.crt")");
        const auto says = [&venue](const QByteArray &text) { return venue.holder->warns(text); };
        const auto nudge = [&venue] { venue.edit("{", "{ "); };
        venue.hold();
        QVERIFY(says("Cannot read"));
        venue.files.write("secret", "wrong\n");
        venue.files.write("ca.crt", "nothing");
        nudge();
        QVERIFY(says("holds no certificate"));
        makeCertificate(venue.files, "ca", "localhost");
        nudge();
        QVERIFY(says("certificate is not trusted"));
        venue.files.write("ca.crt", broker.files.read("broker.crt"));
        venue.edit("localhost", "127.0.0.1");
        QVERIFY(says("certificate is not made out to 127.0.0.1"));
        venue.edit("127.0.0.1", "localhost");
        QVERIFY(says("refused the user name or password"));
        venue.edit(R"(, "ca_file": "ca.crt")", "  /**/");
        QVERIFY(says("certificate is not trusted"));
        venue.edit("mqtts:", "mqtt:");
        QVERIFY(says("If the port is one for TLS"));
        venue.edit("/**/", R"(, "ca_file": "ca.crt")");
        QVERIFY(says("A CA file needs mqtts"));
        // As Notepad's "Unicode" saves them.
        const auto inUtf16 = [](const QString &text) {
            return QByteArray(
                QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(text));
        };
        venue.files.write("secret", inUtf16("sesame\r\n"));
        venue.files.write("ca.crt", inUtf16(broker.files.read("broker.crt").replace("\n", "\r\n")));
        venue.edit("mqtt:", "mqtts:");
        QVERIFY(venue.holder->prints("The MQTT bridge is connected"));
        venue.listener = std::make_unique<Listener>(broker);
        QCOMPARE(venue.command("recall", "Show"), "ok");
        QCOMPARE(venue.relaysOn(), "1");
        const Ending ending = venue.holder->stop(Signal::Terminate);
        QVERIFY(ending.status == 0 && !ending.text().contains("sesame"));
    }

    void whatIsNoBrokerIsNamedAndDelaysNothing()
    {
        const Broker broker;
        MqttVenue venue(broker);
        venue.edit("mqtt:", "mqtts:");
        venue.hold();
        QVERIFY(venue.holder->warns("TLS could not be set up"));
        broker.program->stop(Signal::Kill);
        QVERIFY(venue.holder->warns("Connection refused"));
        QTcpServer silent;
        QVERIFY(silent.listen(QHostAddress::LocalHost, broker.port));
        venue.edit("mqtts:", "mqtt:");
        QVERIFY(waitUntil([&silent] { return silent.hasPendingConnections(); }));
        QCOMPARE(venue.run("relay on 1").status, 0);
        QVERIFY(venue.holder->warns("No broker answered"));
    }

    void aBrokerWithoutVersion5GetsTheOlder()
    {
        const Broker broker;
        MqttVenue venue(broker);
        broker.program->stop(Signal::Kill);
        QTcpServer old;
        QVERIFY(old.listen(QHostAddress::LocalHost, broker.port));
        venue.holder = venue.start("serve");
        for (const char version : {'\5', '\4'}) {
            QVERIFY(waitUntil([&old] { return old.hasPendingConnections(); }));
            QTcpSocket *client = old.nextPendingConnection();
            QVERIFY(waitUntil([client] { return client->bytesAvailable() > 10; }));
            QVERIFY(client->readAll().contains(QByteArray("MQTT") + version));
            client->write(QByteArray::fromHex("20020001"));
        }
        QVERIFY(venue.holder->warns("The broker refused"));
    }

    void aRestartedBrokerGetsEverythingAgain()
    {
        Broker broker;
        MqttVenue venue(broker);
        venue.connect();
        venue.listener.reset();
        broker.program->stop(Signal::Kill);
        QVERIFY(venue.holder->warns("The connection was lost"));
        QCOMPARE(venue.run("relay on Fan").status, 0);
        broker.start();
        venue.listener = std::make_unique<Listener>(broker);
        QVERIFY(venue.listener->settlesOn("r/hall/status", "online"));
        QCOMPARE(venue.listener->all("r/hall/device/power/relay/3"), {"on"});
        QCOMPARE(venue.listener->last()["r/hall/device/foyer/status"], "online");
        QCOMPARE(venue.command("device/power/relay/3/set", "off"), "ok");
    }

    void whatWaitedInAFrozenBrokerOrHolderIsDropped()
    {
        const Broker broker;
        MqttVenue venue(broker);
        venue.connect();
        const auto sender = broker.client("mosquitto_pub", {"-l", "-t", "r/hall/recall"});
        sender->write("Dark\n");
        QVERIFY(venue.listener->hears("r/hall/result"));
        const auto takesCommands = [&venue] {
            return venue.listener->last()["r/hall/status"] == "online"
                   && venue.command("stop", "Scan") == "ok";
        };

        broker.program->signal(Signal::Freeze);
        sender->write("Show\n");
        // It is time that must pass here, and a pulse of the rack's shows that the lines go on.
        QCOMPARE(venue.run("timer 8 --for 3.5s").status, 0);
        broker.program->signal(Signal::Thaw);
        // On a slow computer the freeze can outlast the keep-alive, and the broker then hangs up.
        const auto said = [&venue](const char *text) { return venue.holder->err().contains(text); };
        QVERIFY(waitUntil([&] { return said("so it may be old") || said("connection was lost"); }));
        if (said("connection was lost"))
            QVERIFY(venue.listener->hears("r/hall/status", "offline"));
        QVERIFY(waitUntil(takesCommands));

        venue.holder->signal(Signal::Freeze);
        sender->write("Show\n");
        QCOMPARE(venue.run("status").status, 1);
        venue.holder->signal(Signal::Thaw);
        QVERIFY(venue.holder->warns("stood still"));
        QVERIFY(waitUntil(takesCommands));
        QCOMPARE(venue.commands(), 2);

        broker.program->signal(Signal::Freeze);
        QCOMPARE(venue.holder->stop(Signal::Terminate).status, 0);
    }

    void anOffOrALockOvertakesACommandOnAHungLink()
    {
        for (const bool locks : {false, true}) {
            const Broker broker;
            MqttVenue venue(broker);
            venue.edit(R"("model": "K8090")",
                       R"("model": "K8090", "interlocks": [{"relays": [4, 5]}])");
            venue.connect();
            venue.power.forget();
            venue.card().setPlugged(false);
            broker.publish("r/hall/device/power/relay/4/set", "on");
            QVERIFY(waitUntil([&venue] { return !venue.power.heard().isEmpty(); }));
            if (locks)
                QCOMPARE(venue.run("lock 4 --device power").status, 0);
            else
                broker.publish("r/hall/device/power/relay/4/set", "off");
            venue.card().setPlugged(true);
            QVERIFY(waitUntil([&venue] {
                return !venue.listener->all("r/hall/result")
                            .filter(R"("on", "ok": false)")
                            .isEmpty();
            }));
            QCOMPARE(venue.run("status").status, 0);
            QCOMPARE(venue.commands(), 0);
        }
    }

    void twoRacksWithOneTopicAreBothTold_data()
    {
        QTest::addColumn<bool>("isAedes");
        QTest::newRow("mosquitto") << false;
        QTest::newRow("Aedes") << true;
    }

    void twoRacksWithOneTopicAreBothTold()
    {
        QFETCH(const bool, isAedes);
        const Broker broker = isAedes ? Broker(Broker::Aedes{}) : Broker();
        MqttVenue first(broker);
        MqttVenue second(broker);
        first.connect();
        QCOMPARE(second.run("relay on 2").status, 0);
        second.holder = second.start("serve");
        QVERIFY(second.holder->warns("has the MQTT topic r/hall, so this one stays away"));
        QVERIFY(first.holder->warns("was given the MQTT topic r/hall too"));
        QCOMPARE(first.command("recall", "Show"), "ok");
        QCOMPARE(second.holder->stop(Signal::Terminate).status, 0);
        first.listener->catchUp();
        QCOMPARE(first.relaysOn() + '|' + second.relaysOn(), "1|2");
        QVERIFY(!first.listener->all("r/hall/status").contains("offline"));
        QVERIFY(!first.listener->all("r/hall/device/power/relay/2").contains("on"));

        first.holder->stop(Signal::Kill);
        second.holder = second.start("serve");
        QVERIFY(second.holder->warns("clear the retained r/hall/holder"));
        broker.publish("r/hall/holder", {}, {"-r"});
        second.edit("Fan", "Blower");
        QVERIFY(first.listener->settlesOn("r/hall/device/power/relay/2", "on"));
    }

    void aRecordThatComesLateIsHonoured_data()
    {
        QTest::addColumn<QString>("delayed");
        QTest::newRow("a slow broker is waited for") << "";
        QTest::newRow("the record alone is late") << "/holder";
    }

    void aRecordThatComesLateIsHonoured()
    {
        QFETCH(const QString, delayed);
        const Broker broker(Broker::Aedes{.retainedDelayMs = 2500, .delayedSuffix = delayed});
        MqttVenue first(broker);
        MqttVenue second(broker);
        first.connect();
        const QString record = first.listener->last()["r/hall/holder"];
        const auto rackOf = [](const QString &text) {
            return QJsonDocument::fromJson(text.toUtf8())["rack"].toString();
        };

        // An owner that is online answers before its record comes.
        second.holder = second.start("serve");
        QVERIFY(second.holder->warns("so this one stays away"));
        QVERIFY(!second.holder->out().contains("The MQTT bridge is connected"));

        first.holder->stop(Signal::Terminate);
        second.holder->stop(Signal::Terminate);
        second.holder = second.start("serve");
        QVERIFY(second.holder->warns("so this one stays away"));
        QCOMPARE(
            second.holder->stop(Signal::Terminate).out.contains("The MQTT bridge is connected"),
            !delayed.isEmpty());
        QVERIFY(first.listener->settlesOn("r/hall/status", "offline"));
        const Listener later(broker);
        QVERIFY(waitUntil([&] { return rackOf(later.last()["r/hall/holder"]) == rackOf(record); }));

        first.hold();
        QVERIFY(first.listener->settlesOn("r/hall/status", "online"));
        QCOMPARE(first.command("recall", "Show"), "ok");
        QCOMPARE(first.relaysOn() + '|' + second.relaysOn(), "1|");
    }

    void aMessageOverTheBrokersLimitIsSkipped_data()
    {
        QTest::addColumn<bool>("isAedes");
        QTest::addColumn<QByteArray>("warning");
        QTest::newRow("it names the limit")
            << false << QByteArray("takes messages of 4096 bytes at most");
        QTest::newRow("it only hangs up") << true << QByteArray("does not tell its limit");
    }

    void aMessageOverTheBrokersLimitIsSkipped()
    {
        QFETCH(const bool, isAedes);
        QFETCH(const QByteArray, warning);
        const Broker broker = isAedes ? Broker(Broker::Aedes{.maxPayloadBytes = 4096})
                                      : Broker(Broker::Guard::None, {}, "max_packet_size 4096\n");
        MqttVenue venue(broker, R"("control": true, "home_assistant": true)");
        venue.edit("Fan", QByteArray(2000, 'F'));
        venue.hold();
        QVERIFY(venue.holder->warns(warning));
        venue.listener = std::make_unique<Listener>(broker);
        QVERIFY(venue.listener->settlesOn("r/hall/status", "online"));
        QCOMPARE(venue.command("recall", "Show"), "ok");
        QCOMPARE(venue.holder->stop(Signal::Terminate).err.contains("The connection was lost"),
                 isAedes);
    }

    void discoveryThatIsSwallowedIsReported()
    {
        const Broker forbidding(Broker::Guard::None,
                                "topic readwrite r/#\ntopic read homeassistant/#\n");
        const Broker limiting(Broker::Guard::None, {}, "message_size_limit 1000\n");
        MqttVenue forbidden(forbidding, R"("home_assistant": true)");
        MqttVenue limited(limiting, R"("home_assistant": true)");
        for (MqttVenue *venue : {&forbidden, &limited})
            venue->hold();
        for (const MqttVenue *venue : {&forbidden, &limited})
            QVERIFY(venue->holder->warns(
                "did not pass on the discovery message on homeassistant/device/"));
    }

    void theManualsAccessListLetsARoomWork()
    {
        QFile manual(FIXTURES_DIR "/../../docs/mqtt.md");
        QVERIFY(manual.open(QIODevice::ReadOnly));
        QString rules = QString(manual.readAll()).section("```conf\n", 1).section("```", 0, 0);
        const Broker broker(Broker::Guard::Password,
                            rules.replace("rackpanel/", "r/").toUtf8() + "topic readwrite mark\n");
        MqttVenue venue(
            broker,
            R"("control": true, "groups": ["r/all"], "home_assistant": true, "username": "hall", "password_file": "secret")");
        venue.files.write("secret", "sesame");
        venue.connect();
        broker.publish("r/all/recall", "Show");
        QVERIFY(venue.listener->settlesOn("r/hall/device/power/relay/1", "on"));
        QCOMPARE(venue.command("device/power/relay/1/set", "off"), "ok");
        QCOMPARE(venue.listener->last().keys().filter("homeassistant/").size(), 4);
        venue.edit("r/hall", "r/other");
        QVERIFY(venue.holder->warns("Check its access list"));
    }
};

RACKPANEL_SUITE(BrokersTest)

} // namespace rackpanel::test

#include "brokers_unix_test.moc"
