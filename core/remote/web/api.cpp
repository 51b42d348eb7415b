#include "core/remote/web/api.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/commands/command_parser.h"
#include "core/commands/json_form.h"
#include "core/model/recall.h"
#include "core/rack/records/alerting.h"
#include "core/rack/state_capture.h"
#include "core/remote/web/preset_access.h"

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

    /// For a value that may be off, and so may also be true or false.
    QString oneOrBoolean(const QString &key)
    {
        const Json &json = required(m_body, key);
        return json.type == Json::Type::Bool ? json.text : text(json);
    }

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

    bool flag(const QString &key) { return boolean(m_body, key); }

    /// Call this last. Returns the first error, or else the id of the body's "device", if any.
    Result<QString> finish()
    {
        const std::optional<QString> name = ifGiven("device");
        if (const std::optional<Error> wrong = error())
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
    const std::optional<Error> wrong = reader.error();
    return wrong ? *wrong : body;
}

Result<Request> withoutSettings(Request request, const Rack &rack)
{
    const QList<Change> all = request.allChanges();
    if (std::ranges::none_of(all, &Change::isSetting))
        return request;
    if (const Result<> held = checkSettingsHeld(all, captureState(rack)); !held)
        return held.error();
    const auto isSetting = [](const Change &change) { return change.isSetting(); };
    request.changes.removeIf(isSetting);
    if (request.sequence) {
        for (Sequence::Step &step : request.sequence->steps)
            step.changes.removeIf(isSetting);
    }
    return request;
}

} // namespace

Result<const Api::Method *> Api::find(const QString &name)
{
    using enum Scope;
    static const QList<Method> table{
        {"status", View, {"device"}, &Api::status},
        {"presets", View, {}, &Api::presets, true, true},
        {"alerts", View, {}, &Api::alerts},
        {"alerts/clear", Operate, {"id"}, &Api::clearAlerts},
        {.name = "events", .isForGroups = true},
        {"recall", Recall, {"preset"}, &Api::recall, true, true},
        {"stop", Recall, {"preset"}, &Api::stop, false, true},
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
    const PresetIndex &index = m_rack.presets().index();
    Json json = presetsJson(index);
    std::vector<Json> &listed = json.children.front().children;
    std::erase_if(listed, [&](const Json &preset) {
        return !isOpenTo(call.group, preset.find("name")->text, index);
    });
    if (!call.group.isEmpty()) {
        for (Json &preset : listed)
            preset.remove("file");
    }
    call.reply(jsonAnswer(Ok, json));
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
    if (const Result<QString> read = words.finish(); !read)
        return read.error();
    if (refusesPreset(call, name))
        return {};
    Result<Request> request = recallRequest(name, m_rack.config(), m_rack.presets().index());
    request = request ? withoutSettings(*request, m_rack) : request;
    if (request || call.group.isEmpty())
        return carryOut(call, request);
    HttpAnswer answer = errorAnswer(WrongCall, briefTrouble());
    answer.refusal = request.error().text;
    call.reply(answer);
    return {};
}

Result<> Api::stop(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const std::optional<QString> name = words.ifGiven("preset");
    if (const Result<QString> read = words.finish(); !read)
        return read.error();
    const PresetIndex &presets = m_rack.presets().index();
    Result<QList<RunningSequence>> stopped = m_rack.sequencer().running();
    stopped->removeIf([&](const RunningSequence &each) {
        return !isOpenTo(call.group, each, presets) || (name && !sameName(each.name, *name));
    });
    if (name && stopped->isEmpty() && refusesPreset(call, *name))
        return {};
    if (name) {
        stopped = m_rack.sequencer().stopNamed(name, presets, call.origin.by);
    } else {
        for (const RunningSequence &each : std::as_const(*stopped))
            m_rack.sequencer().stop(each.operation, call.origin.by);
    }
    if (!stopped)
        return stopped.error();
    call.reply(jsonAnswer(Ok, stoppedJson(*stopped)));
    return {};
}

bool Api::refusesPreset(const Call &call, const QString &name) const
{
    if (isOpenTo(call.group, name, m_rack.presets().index()))
        return false;
    // The same answer whether or not the preset exists, so that no name can be guessed.
    HttpAnswer answer =
        errorAnswer(Forbidden, tr("This key may use only the presets of its group."));
    answer.refusal = tr(R"("%1" is no preset of the group "%2".)").arg(name, call.group);
    call.reply(answer);
    return true;
}

Result<> Api::route(const Call &call, const Json &body)
{
    Words words(body, m_rack.config());
    const QString input = words.oneOrBoolean("input");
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
    const Json *timer = body.find("to");
    const bool isTimer = timer && timer->type == Json::Type::Object;
    const QString to = isTimer ? QString() : words.oneOrBoolean("to");
    const Result<CommandParser> interpreter = words.interpreter();
    if (!interpreter)
        return interpreter.error();
    return carryOut(call, isTimer ? interpreter->timerObject(*timer, relays)
                                  : interpreter->relay(to, relays));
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
        [this, reply = call.reply, isBrief = !call.group.isEmpty()](const Report &report) {
            HttpAnswer answer = answerTo(report, isBrief);
            // The rack has logged its report.
            answer.refusal.clear();
            reply(answer);
        },
        Rack::Await::Start);
    return {};
}

HttpAnswer Api::answerTo(const Report &report, bool isBrief) const
{
    if (report.request.sequence)
        return report.cutShort.isEmpty()
                   ? jsonAnswer(Started, resultsJson({}))
                   : errorAnswer(Conflict, isBrief ? briefTrouble() : report.cutShort);
    if (report.isInvalid())
        return errorAnswer(WrongCall,
                           isBrief ? briefTrouble() : report.remarks(m_rack.config()).join(' '));
    if (isBrief)
        return report.isComplete() ? jsonAnswer(Ok, resultsJson({}))
                                   : errorAnswer(Conflict, briefFailure(report));
    return jsonAnswer(report.isComplete() ? Ok : Conflict, resultsJson(report));
}

} // namespace rackpanel::web
