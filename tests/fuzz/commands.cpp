#include "core/remote/mqtt/commands.h"
#include "core/commands/dispatcher.h"
#include "core/commands/json_form.h"
#include "core/config/rack_file.h"
#include "core/remote/throttled_log.h"
#include "core/remote/web/api.h"
#include "core/remote/web/tap_guard.h"
#include "tests/fuzz/fuzz.h"

#include <QCoreApplication>
#include <QJsonDocument>
#include <QTemporaryDir>

namespace rackpanel::fuzz {
namespace {

RackConfig networkedRack()
{
    return *parseRack(R"({"format": "rackpanel-rack", "version": 2, "links": [
        {"port": "sim", "devices": [{"id": "hall", "model": "VS-606", "inputs": {"2": "Camera"}}]},
        {"port": "sim", "devices": [{"id": "power", "model": "K8090", "interlocks": [{"relays": [4, 5]}]}]}],
        "mqtt": {"broker": "mqtt://b", "topic": "t", "control": true}})",
                      {});
}

void requireJson(const QByteArray &text)
{
    require(QJsonDocument::fromJson(text).isObject(), "an answer is JSON");
}

} // namespace

/// The first line is an HTTP command, a tap's stamp or an MQTT topic, and the rest a body.
void check(const QByteArray &bytes)
{
    static int count = 0;
    static const QCoreApplication application(count, nullptr);
    static const QTemporaryDir home;
    static const RackConfig config = networkedRack();
    qputenv("XDG_CONFIG_HOME", home.path().toUtf8());
    const QByteArray head = bytes.split('\n').first();
    const QByteArray body = bytes.mid(head.size() + 1);
    const web::Reply reply = [](const HttpAnswer &answer) { requireJson(answer.body); };

    Rack rack(std::make_unique<RoomDocument>(config));
    QObject::connect(&rack, &Rack::started, [](quint64, const Request &request) {
        for (const Change &change : request.changes)
            require(checkChange(change, *config.device(change.device)) && !change.isSetting(),
                    "only what fits is asked for");
    });
    Dispatcher dispatcher(rack);
    Origin origin{Origin::Kind::Http};
    web::Api api(dispatcher);
    if (const Result<const web::Api::Method *> method = web::Api::find(head);
        method && (*method)->serve)
        api.serve(**method, {{.method = (*method)->verb(), .body = body}, origin, reply});
    std::ignore = web::TapGuard(rack.clock()).checkStamp(head, {}, reply, origin);

    ThrottledLog log(rack.activity(), rack.clock());
    mqtt::Commands commands(dispatcher, log);
    QObject::connect(&commands, &mqtt::Commands::ended,
                     [](const Json &result) { requireJson(jsonLine(result).toUtf8()); });
    commands.hear(
        {.topic = head, .payload = body, .size = body.size(), .received = rack.clock().now()});
}

} // namespace rackpanel::fuzz
