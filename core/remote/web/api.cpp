#include "core/remote/web/api.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/commands/command_parser.h"
#include "core/commands/json_form.h"
#include "core/model/comparison.h"
#include "core/rack/alerting.h"
#include "core/rack/state_capture.h"

namespace rackpanel::web {
namespace {

/// Takes a body's values as the words that rackctl would be given.
class Words : private JsonReader
{
public:
    Words(const Json &body, const RackConfig &rack)
        : JsonReader(Api::tr("The body")), m_body(body), m_rack(rack)
    {
    }

    QString one(const QString &key) { return text(required(m_body, key)); }

    std::optional<QString> ifGiven(const QString &key)
    {
        return m_body.find(key) ? std::optional(one(key)) : std::nullopt;
    }

    /// Accepts a list or a single value.
    QStringList several(const QString &key)
    {
        const Json &json = required(m_body, key);
        if (json.type != Json::Type::Array)
            return {text(json)};
        if (json.children.empty())
            fail(json, Api::tr("\"%1\" is empty.").arg(key));
        QStringList all;
        for (const Json &each : json.children)
            all << text(each);
        return all;
    }

    bool flag(const QString &key) { return m_body.find(key) && boolean(*m_body.find(key)); }

    /// Call this last. Returns the first error, or else the id of the body's "device", if any.
    Result<QString> finish()
    {
        const std::optional<QString> name = ifGiven("device");
        if (const std::optional<Error> &wrong = error())
            return *wrong;
        if (!name)
            return QString();
        const Result<const DeviceConfig *> device = m_rack.resolve(*name);
        return device ? Result<QString>((*device)->id) : device.error();
    }

    Result<CommandParser> interpreter()
    {
        const Result<QString> device = finish();
        return device ? Result<CommandParser>(CommandParser(m_rack, *device, R"("device")"))
                      : device.error();
    }

private:
    const Json &m_body;
    const RackConfig &m_rack;
};

Result<Json> parseBody(const HttpRequest &request, const QStringList &keys)
{
    const bool isGet = request.method == "GET";
    // A device named in the query would be ignored, and the wrong one might be switched.
    if (!isGet && !request.query.isEmpty())
        return Error{Api::tr("A POST takes its values from the body, and none from the address.")};
    Result<Json> body = isGet || request.body.trimmed().isEmpty()
                            ? Json::object()
                            : parseJson(request.body, Api::tr("The body"));
    if (!body)
        return body;
    if (isGet && request.query.contains("device") && keys.contains("device"))
        body->append("device", Json::string(request.query["device"]));
    JsonReader reader(Api::tr("The body"));
    reader.checkObject(*body, keys);
    // An unset variable must not turn into "any device", "the stored delay" or "every sequence".
    for (const Json &member : body->children) {
        if (member.type == Json::Type::Null)
            reader.fail(member,
                        Api::tr("\"%1\" is null. Give a value, or leave it out.").arg(member.key));
    }
    if (const std::optional<Error> &wrong = reader.error())
        return *wrong;
    return reader.warnings().isEmpty() ? body : Error{reader.warnings().first()};
}

/// HTTP never changes card settings. Removes those that already match, and fails on any other.
Result<Request> withoutSettings(Request request, const Rack &rack)
{
    QList<QList<Change> *> lists{&request.changes};
    if (request.sequence) {
        for (Sequence::Step &step : request.sequence->steps)
            lists << &step.changes;
    }
    std::optional<RackState> state;
    for (QList<Change> *changes : std::as_const(lists)) {
        for (const Change &change : std::as_const(*changes)) {
            if (change.isSetting()
                && !holds(change, state ? *state : state.emplace(captureState(rack))))
                return Error{Api::tr("The preset would change a card's settings (%1), which HTTP "
                                     "never does. Recall it in the window or with rackctl.")
                                 .arg(toText(change, rack.config()))};
        }
        changes->removeIf([](const Change &change) { return change.isSetting(); });
    }
    return request;
}

} // namespace

Result<const Api::Method *> Api::find(const QString &name)
{
    using enum Scope;
    static const QList<Method> table{
        {"status", View, {"device"}, &Api::status},
        {"presets", View, {}, &Api::presets, true},
        {"alerts", View, {}, &Api::alerts},
        {"alerts/clear", Operate, {"id"}, &Api::clearAlerts},
        {"events", View},
        {"recall", Recall, {"preset"}, &Api::recall, true},
        {"stop", Recall, {"preset"}, &Api::stop},
        {"route", Operate, {"device", "input", "outputs", "alone"}, &Api::route},
        {"relay", Operate, {"device", "relays", "to"}, &Api::relay},
        {"timer", Operate, {"device", "relays", "for"}, &Api::timer}};
    QStringList names;
    for (const Method &method : table) {
        if (method.name == name)
            return &method;
        names << method.name;
    }
    return Error{tr("There is no such command. Choose from: %1.").arg(names.join(", "))};
}

void Api::serve(const Method &method, const Call &call)
{
    const Result<Json> body = parseBody(call.request, method.keys);
    if (const Result<> served = body ? (this->*method.serve)(call, *body) : body.error(); !served)
        call.reply(errorAnswer(WrongCall, served.error().text));
}

Result<> Api::status(const Call &call, const Json &body)
{
    const Result<QString> named = Words(body, m_rack.config()).finish();
    if (!named)
        return named.error();
    QStringList ids;
    for (const DeviceConfig *device : m_rack.config().devices()) {
        if (named->isEmpty() || device->id == *named)
            ids << device->id;
    }
    m_readers[ids] << call.reply;
    if (m_readers[ids].size() > 1)
        return {};
    m_rack.read(ids, Device::Depth::Everything, this, [this, ids] {
        const RackState rack = captureState(m_rack);
        QStringList left = ids;
        left.removeIf([&rack](const QString &id) { return !rack.devices.contains(id); });
        const HttpAnswer answer = jsonAnswer(
            rack.unknownStateReasons(left).isEmpty() ? Ok : Conflict, statusJson(rack, left));
        for (const Reply &reply : m_readers.take(ids))
            reply(answer);
    });
    return {};
}

Result<> Api::presets(const Call &call, const Json &)
{
    call.reply(jsonAnswer(Ok, presetsJson(m_rack.presets().index())));
    return {};
}

Result<> Api::alerts(const Call &call, const Json &)
{
    call.reply(jsonAnswer(Ok, alertsJson(m_rack.alerts().all())));
    return {};
}

Result<> Api::clearAlerts(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const std::optional<QString> word = words.ifGiven("id");
    const Result<QString> read = words.finish();
    const Result<std::optional<int>> id = read ? readAlertId(word) : read.error();
    if (!id)
        return id.error();
    return rackpanel::clearAlerts(m_rack, *id, call.origin.by,
                                  [&rack = m_rack, reply = call.reply](const Result<> &saved) {
                                      reply(saved ? jsonAnswer(Ok, alertsJson(rack.alerts().all()))
                                                  : errorAnswer(Conflict, saved.error().text));
                                  });
}

Result<> Api::recall(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const QString name = words.one("preset");
    const Result<QString> read = words.finish();
    const Result<Request> request =
        read ? recallRequest(name, m_rack.config(), m_rack.presets().index()) : read.error();
    return carryOut(call, request ? withoutSettings(*request, m_rack) : request);
}

Result<> Api::stop(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const std::optional<QString> name = words.ifGiven("preset");
    const Result<QString> read = words.finish();
    const Result<QList<RunningSequence>> stopped =
        read ? m_rack.sequencer().stopNamed(name, m_rack.presets().index(), call.origin.by)
             : read.error();
    if (!stopped)
        return stopped.error();
    call.reply(jsonAnswer(Ok, stoppedJson(*stopped)));
    return {};
}

Result<> Api::route(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const QString input = words.one("input");
    const QStringList outputs = words.several("outputs");
    const bool alone = words.flag("alone");
    const Result<CommandParser> interpreter = words.interpreter();
    Result<Request> request =
        interpreter ? interpreter->route(input, outputs) : interpreter.error();
    if (request)
        request->skipsFollowers = alone;
    return carryOut(call, request);
}

Result<> Api::relay(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const QStringList relays = words.several("relays");
    const QString to = words.one("to");
    const Result<CommandParser> interpreter = words.interpreter();
    return carryOut(call, interpreter ? interpreter->relay(to, relays) : interpreter.error());
}

Result<> Api::timer(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const QStringList relays = words.several("relays");
    const std::optional<QString> time = words.ifGiven("for");
    const Result<CommandParser> interpreter = words.interpreter();
    return carryOut(call, interpreter ? interpreter->timer(time, relays) : interpreter.error());
}

Result<> Api::carryOut(const Call &call, Result<Request> request)
{
    if (!request)
        return request.error();
    if (const Result<> inTurn =
            call.checkTurn ? call.checkTurn(*request, m_rack.config()) : Result<>();
        !inTurn) {
        call.reply(errorAnswer(Conflict, inTurn.error().text));
        return {};
    }
    request->origin = call.origin;
    m_dispatcher.submit(
        *request, this,
        [this, reply = call.reply](const Report &report) { reply(answerTo(report)); },
        Dispatcher::Await::Start);
    return {};
}

HttpAnswer Api::answerTo(const Report &report) const
{
    if (report.request.sequence)
        return report.cutShort.isEmpty() ? jsonAnswer(Started, resultsJson({}))
                                         : errorAnswer(Conflict, report.cutShort);
    if (report.isInvalid())
        return errorAnswer(WrongCall, report.remarks(m_rack.config()).join(' '));
    return jsonAnswer(report.isComplete() ? Ok : Conflict, resultsJson(report));
}

} // namespace rackpanel::web
