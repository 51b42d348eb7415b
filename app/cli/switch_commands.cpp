#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/commands/interpreter.h"

namespace rackpanel::cli {
namespace {

using Wanted = Interpreter::Wanted;
using Target = Interpreter::Target;

Interpreter wordsOf(const Run &run)
{
    return {run.config(), run.namedDevice(), "--device"};
}

Result<> carryOut(Run &run, const Result<Request> &request)
{
    if (!request)
        return request.error();
    run.carryOut(*request);
    return {};
}

void sayLocks(Run &run, const DeviceConfig &device, ChannelSet numbers, bool locked)
{
    Json list = Json::array();
    for (const int number : numbers.numbers()) {
        Json json = wrapped("device", Json::string(device.id));
        json.append("kind", Json::string("lock"));
        json.append("number", Json::number(number));
        json.append("value", Json::boolean(locked));
        list.children.push_back(json);
        run.tell(lockText(device, number, locked));
    }
    if (run.wantsJson())
        run.sayJson(wrapped("changes", list));
    run.finish();
}

Result<> setLocks(Run &run, bool locked)
{
    if (run.call().has("port"))
        return Error{Text::tr("Locks are kept in a rack file, and --port has none.")};
    const Result<Target> target = wordsOf(run).target(Wanted::Any, run.arguments());
    if (!target)
        return target.error();
    const auto conclude = [&run, device = *target->device, numbers = target->channels,
                           locked](const Result<> &saved) {
        saved ? sayLocks(run, device, numbers, locked) : run.failOn(saved);
    };
    run.rack().locks().setLocked(target->device->id, target->channels, locked, "rackctl",
                                 run.unlessEnded(conclude));
    return {};
}

} // namespace

Result<> route(Run &run)
{
    return carryOut(run, wordsOf(run).route(run.arguments().first(), run.arguments().mid(1)));
}

Result<> switchRelays(Run &run)
{
    return carryOut(run, wordsOf(run).relay(run.arguments().first(), run.arguments().mid(1)));
}

Result<> startTimer(Run &run)
{
    const std::optional<QString> time =
        run.call().has("for") ? std::optional(run.call().value("for")) : std::nullopt;
    return carryOut(run, wordsOf(run).timer(time, run.arguments()));
}

Result<> storeDelay(Run &run)
{
    const Result<std::chrono::seconds> duration = readDelay(run.arguments().first());
    if (!duration)
        return duration.error();
    return carryOut(run, wordsOf(run).onCard(StoreDelay{*duration}, run.arguments().mid(1)));
}

Result<> storeButtonMode(Run &run)
{
    const std::optional<ButtonMode> mode = parseButtonMode(run.arguments().first());
    if (!mode)
        return Error{
            Text::tr(
                "\"%1\" is not a button mode. Choose from: momentary, toggle, timed, disabled.")
                .arg(run.arguments().first())};
    return carryOut(run, wordsOf(run).onCard(StoreButtonMode{*mode}, run.arguments().mid(1)));
}

Result<> factoryReset(Run &run)
{
    if (!run.call().has("yes"))
        return Error{Text::tr("A factory reset switches every relay off, and resets all delays and "
                              "button modes. Add --yes to go ahead.")};
    const Result<Target> target = wordsOf(run).target(Wanted::Card, {});
    if (!target)
        return target.error();
    run.carryOut({.changes = {{target->device->id, 0, FactoryReset{}}}});
    return {};
}

Result<> lock(Run &run)
{
    return setLocks(run, true);
}

Result<> unlock(Run &run)
{
    return setLocks(run, false);
}

} // namespace rackpanel::cli
