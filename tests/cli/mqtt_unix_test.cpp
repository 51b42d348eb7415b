#include "core/storage/storage.h"
#include "tests/cli/mqtt_venue.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QRegularExpression>

namespace rackpanel::test {

/// What the bridge publishes and takes, through a real broker.
class MqttTest : public QObject
{
    Q_OBJECT

    /// The discovery configs that are on the broker, by their device's name.
    static QMap<QString, QJsonObject> configs(const Listener &listener)
    {
        QMap<QString, QJsonObject> found;
        const QMap<QString, QString> all = listener.last();
        for (const auto &[topic, payload] : all.asKeyValueRange()) {
            if (const QJsonDocument config = QJsonDocument::fromJson(payload.toUtf8());
                topic.endsWith("/config"))
                found[config["dev"]["name"].toString()] = config.object();
        }
        return found;
    }

    static QJsonValue component(const Listener &listener, const QString &device,
                                const QString &name)
    {
        for (const QJsonValueRef each : configs(listener).value(device).value("cmps").toObject()) {
            if (each.toObject().value("name") == name)
                return each;
        }
        return {};
    }

private slots:
    void itPublishesWhatDevicesConfirmAndOnlyChanges()
    {
        const Broker broker;
        MqttVenue venue(broker, {});
        venue.connect();
        const Listener late(broker);
        QCOMPARE(late.last()["r/hall/device/power/status"], "online");
        QCOMPARE(late.last()["r/hall/device/power/relay/3"], "off");
        QCOMPARE(venue.run("route Camera Projector").status, 0);
        QCOMPARE(venue.run("route Camera Projector").status, 0);
        QCOMPARE(venue.run("status").status, 0);
        venue.video.switcher().press(4, 1);
        QVERIFY(late.settlesOn("r/hall/device/hall/output/1/label", "4"));
        QCOMPARE(venue.run("route off Projector").status, 0);
        QVERIFY(late.settlesOn("r/hall/device/hall/output/1/label", "Off"));
        QCOMPARE(late.all("r/hall/device/hall/output/1").mid(1).join(' '), "2 4 off");
        QCOMPARE(late.all("r/hall/device/hall/output/1/label").value(1), "2 Camera");
        QCOMPARE(late.all("r/hall/device/power/relay/3"), {"off"});

        venue.card().setButton(2, true);
        venue.card().setButton(2, false);
        QVERIFY(late.settlesOn("r/hall/device/power/button/2", R"({"event_type": "released"})"));
        QCOMPARE(late.all("r/hall/device/power/button/2").first(), R"({"event_type": "pressed"})");
        QVERIFY(!Listener(broker).last().contains("r/hall/device/power/button/2"));

        venue.card().setPlugged(false);
        QCOMPARE(venue.run("relay on Fan").status, 1);
        QVERIFY(late.settlesOn("r/hall/device/power/relay/3", "unknown"));
        QCOMPARE(late.all("r/hall/device/power/relay/3").join(' '), "off unknown");
        QCOMPARE(late.last()["r/hall/device/power/status"], "offline");

        VERIFY_HAS(venue.command("device/hall/output/2/set", "7"), "takes no commands");
        QCOMPARE(venue.holder->stop(Signal::Terminate).status, 0);
        const QMap<QString, QString> left = Listener(broker).last();
        QCOMPARE(left["r/hall/status"], "offline");
        QCOMPARE(left["r/hall/device/hall/status"], "offline");
        QCOMPARE(left["r/hall/device/hall/output/2"], "unknown");
        QCOMPARE(left["r/hall/device/hall/output/2/label"], "None");

        venue.card().setPlugged(true);
        venue.connect();
        venue.holder->stop(Signal::Kill);
        QVERIFY(late.settlesOn("r/hall/status", "offline"));
    }

    void commandsMeetEveryRule()
    {
        const Broker broker;
        MqttVenue venue(broker, R"("control": true, "groups": ["r/all", "r/hall", "r/all"])");
        venue.edit(
            R"("model": "K8090")",
            R"("model": "K8090", "interlocks": [{"relays": [4, 5], "pause": 0.1}], "limits": {"6": 30})");
        venue.connect();
        for (const auto &[payload, input] :
             {std::pair("3", 3), {"camera", 2}, {"1 Lectern", 1}, {"Off", 0}}) {
            QCOMPARE(venue.command("device/hall/output/1/set", payload), "ok");
            QCOMPARE(venue.video.switcher().route(1), input);
        }
        for (const auto &[payload, on] :
             {std::pair("ON", "3"), {"0", ""}, {"1\n", "3"}, {"Off", ""}, {"200ms", ""}}) {
            QCOMPARE(venue.command("device/power/relay/3/set", payload), "ok");
            QCOMPARE(venue.relaysOn(), on);
        }
        QVERIFY(venue.holder->prints("relay 3 (Fan): on  [MQTT]"));
        QCOMPARE(
            venue.listener->all("r/hall/result").first(),
            R"({"topic": "r/hall/device/hall/output/1/set", "payload": "3", "ok": true, "results": [{"device": "hall", "kind": "route", "number": 1, "value": 3, "result": "confirmed"}]})");
        VERIFY_HAS(venue.command("device/hall/output/8/set", "2"), "Locked");
        for (const QString relay : {"4", "5", "6"})
            QCOMPARE(venue.command("device/power/relay/" + relay + "/set", "on"), "ok");
        QCOMPARE(venue.relaysOn(), "5, 6");
        VERIFY_HAS(venue.run("--json status").out, R"("remaining": {"6": )");

        const int before = venue.commands();
        QCOMPARE(venue.command("recall", "show"), "ok");
        QCOMPARE(venue.commands(), before + 2);
        broker.publish("r/all/recall", "Scan");
        QVERIFY(venue.listener->settlesOn("r/hall/device/hall/output/2", "3"));
        broker.publish("r/hall/stop", "Scan");
        QVERIFY(venue.holder->warns("It was stopped by MQTT."));
    }

    void aCommandTakesWhatAPresetFileTakes()
    {
        const Broker broker;
        MqttVenue venue(broker);
        venue.connect();
        const QList<std::pair<QByteArray, QString>> payloads{{"true", "3"},
                                                             {"false", ""},
                                                             {"TRUE", "3"},
                                                             {R"("off")", ""},
                                                             {"1.0", "3"},
                                                             {"False\r\n", ""},
                                                             {R"({"timer": 30})", "3"},
                                                             {"00", ""},
                                                             {R"({"timer": "stored"})", "3"}};
        for (const auto &[payload, on] : payloads) {
            QCOMPARE(venue.command("device/power/relay/3/set", payload), "ok");
            QCOMPARE(venue.relaysOn(), on);
        }
        VERIFY_HAS(venue.command("device/power/relay/4/set", R"({"state": "on"})"),
                   "Write a timer like");
        QCOMPARE(venue.command("device/hall/output/1/set", R"("3")"), "ok");
        QCOMPARE(venue.command("device/hall/output/2/set", "false"), "ok");
        QCOMPARE(venue.video.routes().left(3), "3 0");
        VERIFY_HAS(venue.command("device/hall/output/2/set", "true"), "no input");
        QCOMPARE(venue.run("relay false 3").status, 0);
        QCOMPARE(venue.relaysOn(), "");
    }

    void aPresetsStateLightsItsKey()
    {
        const Broker broker;
        MqttVenue venue(broker);
        broker.publish("r/hall/preset/Gone", "live", {"-r"});
        venue.files.write("presets/odd.json",
                          presetText("A/B #1", R"("hall": {"routes": {"7": 7}})"));
        venue.connect();
        const Listener &heard = *venue.listener;
        QVERIFY(heard.settlesOn("r/hall/preset/Dark", "live")
                && heard.settlesOn("r/hall/preset/Show", "idle"));
        QVERIFY(heard.settlesOn("r/hall/preset/A%2FB %231", "live")
                && heard.settlesOn("r/hall/preset/Gone", ""));
        QCOMPARE(venue.command("recall", "Show"), "ok");
        QCOMPARE(heard.last()["r/hall/preset/Show"] + ' ' + heard.last()["r/hall/preset/Dark"],
                 "live idle");
        broker.publish("r/hall/recall", "Scan");
        QVERIFY(heard.settlesOn("r/hall/preset/Scan", "running"));
        broker.publish("r/hall/stop", "Scan");
        QVERIFY(heard.settlesOn("r/hall/preset/Scan", "idle"));

        venue.card().setPlugged(false);
        QCOMPARE(venue.run("relay off 1").status, 1);
        QVERIFY(heard.settlesOn("r/hall/preset/Show", "unknown"));
        QCOMPARE(venue.run("presets delete Dark").status, 0);
        QVERIFY(heard.settlesOn("r/hall/preset/Dark", ""));
        venue.holder->stop(Signal::Terminate);
        QVERIFY(heard.settlesOn("r/hall/preset/A%2FB %231", "unknown"));
    }

    void homeAssistantStopsPausesAndSeesARefusal()
    {
        const Broker broker;
        MqttVenue venue(broker, R"("control": true, "home_assistant": true)");
        broker.publish("r/hall/schedule/set", "off", {"-r"});
        venue.connect();
        const Listener &heard = *venue.listener;
        QVERIFY(venue.holder->warns("It was retained"));
        QVERIFY(waitUntil([&venue] { return venue.listener->all("r/hall/result").size() == 1; }));
        const QString id = component(heard, "r/hall", "Show")["unique_id"].toString();
        venue.edit(R"("links")", R"("name": "Main hall", "links")");
        QVERIFY(
            waitUntil([&] { return component(heard, "Main hall", "Show")["unique_id"] == id; }));
        const auto use = [&](const QString &name, const QString &payload) {
            const QJsonValue entity = component(heard, "Main hall", name);
            return venue.command(entity["command_topic"].toString().mid(7),
                                 entity[payload].toString().toUtf8());
        };
        QCOMPARE(heard.last()["r/hall/schedule"], "on");
        QCOMPARE(use("Schedule", "payload_off"), "ok");
        QCOMPARE(heard.last()["r/hall/schedule"], "off");
        VERIFY_HAS(venue.run("--json schedule").out, R"("paused": true)");
        VERIFY_HAS(venue.command("schedule/set", "later"), "Send on or off");
        QCOMPARE(venue.run("schedule resume").status, 0);
        QVERIFY(heard.settlesOn("r/hall/schedule", "on"));

        broker.publish("r/hall/recall", "Scan");
        QVERIFY(heard.settlesOn("r/hall/preset/Scan", "running"));
        use("Stop Scan", "payload_press");
        QVERIFY(heard.settlesOn("r/hall/preset/Scan", "idle"));
        QCOMPARE(component(heard, "Main hall", "Last command")["state_topic"].toString(),
                 "r/hall/result");
    }

    void aTypoInAPresetDeletesNoScene()
    {
        const Broker broker;
        MqttVenue venue(broker, R"("control": true, "home_assistant": true)");
        venue.connect();
        Listener &heard = *venue.listener;
        venue.files.write("presets/scan.json", venue.files.read("presets/scan.json").chopped(5));
        QVERIFY(heard.settlesOn("r/hall/preset/Scan", "unknown"));
        VERIFY_HAS(venue.command("recall", "Scan"), "scan.json, line");
        venue.holder->stop(Signal::Terminate);
        // Its last good version would tell the next holder its name.
        QVERIFY(QDir(dataFolder() + "/versions").removeRecursively());
        venue.hold();
        QVERIFY(heard.settlesOn("r/hall/preset/Scan", ""));
        QVERIFY(waitUntil([&heard] {
            return component(heard, "r/hall", "Scan").isObject()
                   && component(heard, "r/hall", "Stop Scan").isObject();
        }));
        for (const QString &topic : heard.last().keys().filter("/config"))
            QCOMPARE(heard.all(topic).filter(QRegularExpression(R"(\{"p":"\w+"\})")),
                     QStringList());
    }

    void whatNobodyIsAskingForSwitchesNothing()
    {
        const Broker broker;
        MqttVenue venue(broker);
        broker.publish("r/hall/device/power/relay/1/set", "on", {"-r"});
        venue.connect();
        QVERIFY(venue.holder->warns("It was retained"));
        QVERIFY(waitUntil([&venue] { return !venue.listener->all("r/hall/result").isEmpty(); }));
        VERIFY_HAS(venue.command("device/power/relay/1/set", "on", {"-r"}), "It was retained");
        VERIFY_HAS(venue.command("device/power/relay/1/set", {}, {"-r"}), "It is empty");
        const QList<std::tuple<QString, QByteArray, QString>> wrong{
            {"recall", " ", "It is empty"},
            {"stop", "", "It is empty"},
            {"recall", "presets/show.json", "no preset"},
            {"recall", "Show" + QByteArray(2000, ' '), "more than 1024 bytes"},
            {"device/power/relay/1/set", "on\xff", "not UTF-8"},
            {"device/power/relay/1/set", QByteArray("1\0", 2), "nothing that a relay takes"},
            {"device/power/relay/1/set", "toggle", "nothing that a relay takes"},
            {"device/power/relay/1/set", "30", "with its unit"},
            {"device/power/relay/1/set", "0s", "from"},
            {"device/power/relay/all/set", "on", "no such"},
            {"device/power/relay/0/set", "on", "no relay"},
            {"device/power/relay/9/set", "on", "no relay"},
            {"device/power/output/1/set", "1", "no such"},
            {"device/other/relay/1/set", "on", "no such"},
            {"device/hall/output/1/set", "9", "no input"},
            {"device/hall/output/1/set", "2 Lectern", "no input"}};
        for (const auto &[topic, payload, cause] : wrong)
            VERIFY_HAS(venue.command(topic, payload), cause);

        venue.holder->stop(Signal::Kill);
        broker.publish("r/hall/recall", "Show");
        venue.connect();
        QCOMPARE(venue.command("stop", "Scan"), "ok");
        QCOMPARE(venue.commands(), 0);
    }

    void anOffGetsThroughAFlood()
    {
        const Broker broker;
        MqttVenue venue(broker);
        venue.connect();
        QCOMPARE(venue.run("relay on 1 2").status, 0);
        const auto flood = [&broker](const QString &topic, const QByteArray &lines) {
            broker.client("mosquitto_pub", {"-l", "-t", "r/hall/" + topic})->finish(lines);
        };
        flood("device/power/relay/3/set",
              QByteArray("on\n").repeated(600) + QByteArray("off\n").repeated(300));
        QVERIFY(venue.holder->warns("faster than 20 a second"));
        QVERIFY(venue.listener->hears("r/hall/result",
                                      R"({"topic": null, "payload": null, "ok": false)"));
        QCOMPARE(venue.run("status").status, 0);
        QCOMPARE(venue.relaysOn(), "1, 2");
        flood("recall", QByteArray("Nothing\n").repeated(600) + "Dark\n");
        QVERIFY(waitUntil([&venue] { return venue.relaysOn().isEmpty(); }));
        QVERIFY(venue.listener->all("r/hall/result").size() < 600);
    }

    void anOffInAFloodIsNoRepeatOnceItHasBeenUndone()
    {
        const Broker broker;
        MqttVenue venue(broker);
        venue.files.write(
            "presets/night.json",
            presetText("Night",
                       R"("power": {"relays": {"1": "off"}}, "hall": {"routes": {"2": 3}})"));
        venue.connect();
        const auto flood =
            broker.client("mosquitto_pub", {"-t", "r/hall/stop", "-m", "x", "--repeat", "30000",
                                            "--repeat-delay", "0.002"});
        QVERIFY(venue.holder->warns("Some were dropped"));
        for (const auto &[topic, payload, input] :
             {std::tuple("device/hall/output/2/set", "off", 0),
              {"recall", "Night", 3},
              {"device/hall/output/2/set", "off", 0}}) {
            broker.publish(QString("r/hall/") + topic, payload);
            QVERIFY(waitUntil(
                [&venue, wanted = input] { return venue.video.switcher().route(2) == wanted; }));
        }
    }

    void topicsThatHaveLeftAreCleared()
    {
        const Broker broker;
        MqttVenue venue(broker, R"("control": true, "home_assistant": "ha")");
        venue.connect();
        const auto mentions = [&broker](const QString &text) {
            const QMap<QString, QString> all = Listener(broker).last();
            return (all.keys() + all.values()).filter(text).size();
        };
        venue.edit("foyer", "a/b+#%");
        QVERIFY(venue.listener->settlesOn("r/hall/device/a%2Fb%2B%23%25/status", "online"));
        QVERIFY(waitUntil([&] { return mentions("foyer") == 0; }));
        QCOMPARE(venue.command("device/a%2Fb%2B%23%25/output/1/set", "4"), "ok");

        venue.holder->stop(Signal::Kill);
        venue.edit("a/b+#%", "foyer");
        venue.edit(R"("ha")", "true");
        venue.connect();
        QVERIFY(waitUntil([&] { return mentions("a%2F") + mentions("ha/device") == 0; }));
        QCOMPARE(mentions("homeassistant/device"), 4);

        QByteArray both = venue.files.read("rack.json");
        VERIFY_OK(writeFile(
            venue.files.path("rack.json"),
            both.replace("foyer", "bar").replace("\"control", "\"groups\": [\"g\"], \"control")));
        QVERIFY(venue.listener->settlesOn("r/hall/device/bar/status", "online"));
        QCOMPARE(mentions("foyer"), 0);

        venue.edit("r/hall", "r/aula");
        QVERIFY(venue.listener->settlesOn("r/aula/status", "online"));
        QCOMPARE(mentions("r/hall"), 0);
        QCOMPARE(mentions("homeassistant/device"), 4);
    }

    void homeAssistantIsToldOfEverything()
    {
        const Broker broker;
        MqttVenue venue(broker, R"("control": true, "home_assistant": true)");
        venue.connect();
        Listener &heard = *venue.listener;
        const QRegularExpression safe("^[A-Za-z0-9_-]+$");
        QSet<QString> ids;
        for (const QJsonObject &config : configs(heard)) {
            QCOMPARE(config.keys().join(' '), "availability availability_mode cmps dev o");
            QCOMPARE(config["availability_mode"].toString(), "all");
            QVERIFY(safe.match(config["dev"]["ids"].toString()).hasMatch());
            for (const QString &key : config["cmps"].toObject().keys()) {
                QVERIFY(safe.match(key).hasMatch());
                ids << config["cmps"][key]["unique_id"].toString();
            }
        }
        QCOMPARE(ids.size(), 8 + 6 + 8 + 8 + 3 + 1 + 3);
        QCOMPARE(configs(heard).value("power").value("availability")[1]["topic"].toString(),
                 "r/hall/device/power/status");
        QCOMPARE(component(heard, "power", "Button 2")["state_topic"].toString(),
                 "r/hall/device/power/button/2");

        const auto use = [&venue](const QJsonValue &entity, const QJsonValue &payload) {
            return venue.command(entity["command_topic"].toString().mid(7),
                                 payload.toString().toUtf8());
        };
        const QJsonValue fan = component(heard, "power", "Fan");
        QCOMPARE(use(fan, fan["payload_on"]), "ok");
        QVERIFY(heard.settlesOn(fan["state_topic"].toString(), fan["payload_on"].toString()));
        const QJsonValue show = component(heard, "r/hall", "Show");
        QCOMPARE(use(show, show["payload_on"]), "ok");
        QCOMPARE(venue.relaysOn(), "1, 3");

        venue.edit("Lectern", "Camera");
        venue.edit("Projector", "{{ Beamer }}");
        QVERIFY(waitUntil([&] { return component(heard, "Hall", "{{ Beamer }}").isObject(); }));
        const QJsonValue beamer = component(heard, "Hall", "{{ Beamer }}");
        QVERIFY(ids.contains(beamer["unique_id"].toString()));
        for (const QJsonValueRef option : beamer["options"].toArray()) {
            QCOMPARE(use(beamer, option), "ok");
            QVERIFY(heard.settlesOn(beamer["state_topic"].toString(), option.toString()));
        }

        const auto scenes = [&heard] {
            return configs(heard).value("r/hall").value("cmps").toObject();
        };
        const auto isBare = [](const QJsonValue &each) {
            return each == QJsonObject{{"p", "scene"}};
        };
        for (const QString name : {"Show", "Dark"}) {
            if (name == "Dark")
                venue.holder->stop(Signal::Terminate);
            const qsizetype before = scenes().size();
            QCOMPARE(venue.run("presets delete " + name).status, 0);
            if (name == "Dark")
                venue.hold();
            QVERIFY(waitUntil([&] {
                const QJsonObject all = scenes();
                return std::any_of(all.begin(), all.end(), isBare);
            }));
            QVERIFY(waitUntil([&] { return scenes().size() == before - 1; }));
        }

        heard.catchUp();
        const qsizetype before = heard.all("r/hall/status").size();
        broker.publish("homeassistant/status", "online");
        QVERIFY(waitUntil([&] { return heard.all("r/hall/status").size() > before; }));

        venue.edit(R"("control": true)", R"("control": false)");
        QVERIFY(
            waitUntil([&] { return component(heard, "power", "Fan")["p"] == "binary_sensor"; }));
        venue.edit(R"("home_assistant": true)", R"("home_assistant": false)");
        QVERIFY(waitUntil([&] { return configs(heard).isEmpty(); }));
    }
};

RACKPANEL_SUITE(MqttTest)

} // namespace rackpanel::test

#include "mqtt_unix_test.moc"
