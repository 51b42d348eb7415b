#include "core/config/mqtt_config.h"

#include "core/base/endpoint.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"

#include <QDir>
#include <QUrl>

namespace rackpanel {
namespace {

QString readPrefix(JsonReader &reader, const Json &json)
{
    if (const Json *prefix = json.find("home_assistant");
        prefix && prefix->type == Json::Type::String && !sameName(prefix->text, "true")
        && !sameName(prefix->text, "false"))
        return prefix->text.trimmed();
    return reader.boolean(json, "home_assistant") ? MqttConfig::usualPrefix : QString();
}

} // namespace

Result<BrokerAddress> BrokerLogin::address() const
{
    // Neither error repeats the address, which might hold a password.
    if (broker.contains('@'))
        return Error{Text::tr(
            R"(The broker's address must hold no user or password. Give "username" and "password_file".)")};
    const QUrl url(withoutLeadingZeros(broker.trimmed()), QUrl::StrictMode);
    const bool tls = url.scheme() == "mqtts";
    if ((!tls && url.scheme() != "mqtt") || url.host().isEmpty() || url.port() == 0
        || url.path().size() > 1 || url.hasQuery() || url.hasFragment())
        return Error{
            Text::tr("Write the broker's address like mqtt://HOST:1883 or mqtts://HOST:8883.")};
    if (!tls && !caFile.isEmpty())
        return Error{Text::tr("A CA file needs mqtts://. With mqtt://, nothing is encrypted.")};
    if (username.isEmpty() && !passwordFile.isEmpty())
        return Error{Text::tr("A password needs a user name.")};
    return BrokerAddress{url.host(QUrl::FullyEncoded), url.port(tls ? 8883 : 1883), tls};
}

BrokerLogin BrokerLogin::beside(const QString &rackPath) const
{
    BrokerLogin login = *this;
    for (QString *path : {&login.passwordFile, &login.caFile}) {
        if (path->startsWith("~/"))
            *path = QDir::home().filePath(path->mid(2));
        else if (!path->isEmpty())
            *path = QFileInfo(rackPath).dir().filePath(*path);
    }
    return login;
}

bool fitsTopic(QChar character)
{
    // Surrogates are refused, since a pair may be a noncharacter, on which brokers disconnect.
    return character != '+' && character != '#' && character.category() != QChar::Other_Control
           && !character.isNonCharacter() && !character.isSurrogate();
}

Result<> checkTopic(const QString &topic)
{
    constexpr qsizetype longest = 200;
    if (topic.split('/').contains(QString()) || topic.startsWith('$') || topic.size() > longest
        || !std::ranges::all_of(topic, fitsTopic))
        return Error{
            Text::tr("\"%1\" cannot be a topic. Write it like rackpanel/hall, with no + or #, "
                     "and no / at either end.")
                .arg(topic.left(longest))};
    return {};
}

Result<> MqttConfig::check() const
{
    if (const Result<BrokerAddress> address = login.address(); !address)
        return address.error();
    QStringList topics = QStringList{topic} + groups;
    if (!prefix.isEmpty())
        topics << prefix;
    for (const QString &each : std::as_const(topics)) {
        if (Result<> valid = checkTopic(each); !valid)
            return valid;
    }
    // Otherwise Rackpanel and Home Assistant would both publish PREFIX/status.
    if (topic == prefix)
        return Error{Text::tr("The topic must differ from Home Assistant's prefix.")};
    return {};
}

void readMqtt(JsonReader &reader, const Json &json, MqttConfig &mqtt)
{
    if (const Json *password = json.find("password"))
        reader.fail(*password, Text::tr("a rack file gets mailed around, so it holds no password. "
                                        R"(Put it in a file, and name that as "password_file".)"));
    reader.checkObject(json, {"enabled", "broker", "topic", "username", "password_file", "ca_file",
                              "control", "groups", "home_assistant"});
    const auto text = [&](const QString &key) { return reader.text(json, key).trimmed(); };
    mqtt.enabled = reader.boolean(json, "enabled", true);
    mqtt.login = {text("broker"), text("username"), text("password_file"), text("ca_file")};
    mqtt.topic = text("topic");
    mqtt.control = reader.boolean(json, "control");
    const Json *groups = json.find("groups");
    for (const Json &group :
         groups && !groups->isContainer() ? std::span(groups, 1) : reader.items(groups))
        mqtt.groups << reader.text(group).trimmed();
    mqtt.prefix = readPrefix(reader, json);
    for (const QString key : {"broker", "topic"}) {
        if (mqtt.enabled && !json.find(key))
            reader.failWhole(json, Text::tr("\"%1\" is missing.").arg(key));
    }
    if (const Result<> valid = mqtt.check(); mqtt.enabled && !valid)
        reader.failWhole(json, valid.error().text);
}

void writeMqtt(Json &rack, const MqttConfig &mqtt, const Finish &finish)
{
    Json json = objectOf(mqtt.origin);
    const auto setText = [&json](const QString &key, const QString &text) {
        json.update(key, Json::string(text), !text.isEmpty());
    };
    json.update("enabled", Json::boolean(mqtt.enabled), !mqtt.enabled);
    setText("broker", mqtt.login.broker);
    setText("topic", mqtt.topic);
    setText("username", mqtt.login.username);
    setText("password_file", mqtt.login.passwordFile);
    setText("ca_file", mqtt.login.caFile);
    json.update("control", Json::boolean(mqtt.control), mqtt.control);
    json.update("groups", Json::strings(mqtt.groups), !mqtt.groups.isEmpty());
    const bool isUsual = mqtt.prefix.isEmpty() || mqtt.prefix == MqttConfig::usualPrefix;
    json.update("home_assistant",
                isUsual ? Json::boolean(!mqtt.prefix.isEmpty()) : Json::string(mqtt.prefix),
                !mqtt.prefix.isEmpty());
    rack.update("mqtt", finish(json, mqtt.origin, mqtt.doubts),
                mqtt.enabled || !mqtt.login.broker.isEmpty());
}

} // namespace rackpanel
