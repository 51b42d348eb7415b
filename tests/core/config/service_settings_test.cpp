#include "core/config/rack_file.h"
#include "core/storage/storage.h"
#include "tests/support/remarks.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// The rack file's `web`, `mqtt` and `videohub`.
class ServiceSettingsTest : public QObject
{
    Q_OBJECT

private slots:
    void theFixtureOpensAndSurvivesASave()
    {
        const Result<RackConfig> read = parseRack(*readFile(FIXTURES_DIR "/v2/services.json"), "r");
        VERIFY_OK(read);
        for (const RackConfig &rack : {*read, *parseRack(toBytes(*read), "r")}) {
            QCOMPARE(remarks(rack), "");
            QVERIFY(rack.web.enabled);
            QCOMPARE(rack.web.listen, "127.0.0.1:8091");
            QCOMPARE(rack.web.link("K"), "https://rack.example/hall/#key=K");
            QVERIFY(!rack.mqtt.enabled && rack.mqtt.control);
            QCOMPARE(rack.mqtt.login.beside("/racks/hall.json"),
                     (BrokerLogin{"mqtts://broker.example", "hall", "/racks/secret.txt",
                                  "/etc/ssl/school.crt"}));
            QCOMPARE(rack.mqtt.login.address()->port, 8883);
            QCOMPARE(rack.mqtt.topic, "rackpanel/hall");
            QCOMPARE(rack.mqtt.groups, (QStringList{"rackpanel/all", "rackpanel/east"}));
            QCOMPARE(rack.mqtt.prefix, "discovery");
        }
    }

    void theyAreOffByDefault()
    {
        RackConfig rack = *parseRack(rackText({}), "r");
        QVERIFY(!rack.web.enabled && !rack.mqtt.enabled);
        QVERIFY(!toBytes(rack).contains("web") && !toBytes(rack).contains("mqtt"));
        rack.web.enabled = true;
        rack.mqtt = {.enabled = true, .login = {"mqtt://b"}, .topic = "t"};
        const RackConfig again = *parseRack(toBytes(rack), "r");
        QCOMPARE(again.web.link("K"), "http://127.0.0.1:8090/#key=K");
        QVERIFY(again.mqtt.enabled && !again.mqtt.control && again.mqtt.prefix.isEmpty());
    }

    void whatIsRightBesideAMistakeIsStillRead()
    {
        const RackConfig rack = *parseRack(
            rackText({}, R"("mqtt": {"contrl": true, "topic": "t", "groups": ["a", "b"]})"), "r");
        QCOMPARE(rack.mqtt.groups, (QStringList{"a", "b"}));
        QCOMPARE(rack.mqtt.topic, "t");
    }

    void aNoteStaysANote()
    {
        RackConfig rack =
            *parseRack(rackText({}, R"("web": {"url": "see the wiki"}, "mqtt": "ask IT")"), "r");
        QVERIFY(!rack.web.enabled && !rack.mqtt.enabled);
        rack.web.enabled = true;
        VERIFY_HAS(toBytes(rack), "see the wiki");
        VERIFY_HAS(toBytes(rack), R"("mqtt": "ask IT")");
    }

    // Defined below, since moc takes the // in a raw string for a comment.
    void aMistakeKeepsOnlyThatServiceOff();
};

void ServiceSettingsTest::aMistakeKeepsOnlyThatServiceOff()
{
    const QByteArray fine = R"("mqtt": {"broker": "mqtt://b", "topic": "t", )";
    for (const auto &[keys, cause] : QList<std::pair<QByteArray, QString>>{
             {R"("web": {"listen": "everywhere"})", "not an address"},
             {R"("web": {"listen": "127.0.0.1:99999"})", "not an address"},
             {R"("web": {"enabled": true, "lisen": "1"})", "Did you mean"},
             {R"("web": {"enabled": true, "url": "rack"})", "address. Write it like https"},
             {R"("videohub": {"listen": "0.0.0.0:9990"})", "has no login"},
             {R"("videohub": {"allow": ["192.0.2"]})", "not an address or subnet"},
             {R"("videohub": {"devices": ["hall"]})", "hall"},
             {R"("mqtt": {"broker": "mqtt://b"})", "is missing"},
             {R"("mqtt": {"broker": "b:1883", "topic": "t"})", "like mqtt://HOST"},
             {R"("mqtt": {"broker": "mqtt://u:p@b", "topic": "t"})", "no user or password"},
             {R"("mqtt": {"broker": "mqtt://b", "topic": "t/"})", "cannot be a topic"},
             {fine + R"("groups": ["a/+"]})", "cannot be a topic"},
             {fine + R"("groups": {"all": true}})", "must be a list"},
             {fine + R"("control": "maybe"})", "true or false"},
             {fine + R"("password": "p"})", "holds no password"},
             {fine + R"("password_file": "p"})", "needs a user name"},
             {fine + R"("ca_file": "c"})", "needs mqtts"}}) {
        const Result<RackConfig> rack = parseRack(rackText({}, keys), "r");
        VERIFY_OK(rack);
        for (const RackConfig &each : {*rack, *asSaved(*rack)}) {
            VERIFY_HAS(remarks(each), "stays off");
            VERIFY_HAS(remarks(each), cause);
        }
    }
}

RACKPANEL_SUITE(ServiceSettingsTest)

} // namespace rackpanel::test

#include "service_settings_test.moc"
