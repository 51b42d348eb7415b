#pragma once

#include "core/base/doubt.h"

namespace rackpanel {

class JsonReader;

struct BrokerAddress
{
    QString host;
    int port = 0;
    bool tls = false;
};

struct BrokerLogin
{
    /// "mqtt://HOST[:PORT]" or "mqtts://HOST[:PORT]"
    QString broker;
    QString username;
    QString passwordFile;
    QString caFile;

    Result<BrokerAddress> address() const;
    /// A copy with the file paths resolved against the rack file's folder.
    BrokerLogin beside(const QString &rackPath) const;
    bool operator==(const BrokerLogin &) const = default;
};

/// The rack file's `mqtt`.
struct MqttConfig
{
    static constexpr QLatin1String usualPrefix{"homeassistant"};

    bool enabled = false;
    BrokerLogin login;
    QString topic;
    bool control = false;
    QStringList groups;
    /// Home Assistant's discovery prefix; empty for no discovery.
    QString prefix;
    Json origin = Json::object();
    Doubts doubts;

    /// Checks the settings, whatever the doubts.
    Result<> check() const;
};

/// Whether a topic can hold the character, other than as a wildcard.
bool fitsTopic(QChar character);
Result<> checkTopic(const QString &topic);

void readMqtt(JsonReader &reader, const Json &json, MqttConfig &mqtt);
void writeMqtt(Json &rack, const MqttConfig &mqtt, const Finish &finish);

} // namespace rackpanel
