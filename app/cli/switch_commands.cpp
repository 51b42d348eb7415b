#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/commands/command_parser.h"
#include "core/room/rack_changes.h"

namespace rackpanel::cli {
namespace {

using Wanted = CommandParser::Wanted;
using Target = CommandParser::Target;

CommandParser wordsOf(const CommandContext &context)
{
    return {context.config(), context.namedDevice(), "--device"};
}

void sayLocks(CommandContext &context, const DeviceConfig &device, ChannelSet numbers, bool locked)
{
    Json list = Json::array();
    for (const int number : numbers.numbers()) {
        Json json = wrapped("device", Json::string(device.id));
        json.append("kind", Json::string("lock"));
        json.append("number", Json::number(number));
        json.append("value", Json::boolean(locked));
        list.children.push_back(json);
        context.tell(lockText(device, number, locked));
    }
    context.sayJson(wrapped("changes", list));
    context.finish();
}

} // namespace

Result<> route(CommandContext &context)
{
    return context.carryOut(
        wordsOf(context).route(context.arguments().first(), context.arguments().mid(1)));
}

Result<> switchRelays(CommandContext &context)
{
    return context.carryOut(
        wordsOf(context).relay(context.arguments().first(), context.arguments().mid(1)));
}

Result<> startTimer(CommandContext &context)
{
    return context.carryOut(
        wordsOf(context).timer(context.invocation().given("for"), context.arguments()));
}

Result<> storeDelay(CommandContext &context)
{
    const Result<std::chrono::seconds> duration = readDelay(context.arguments().first());
    if (!duration)
        return duration.error();
    return context.carryOut(
        wordsOf(context).onCard(StoreDelay{*duration}, context.arguments().mid(1)));
}

Result<> storeButtonMode(CommandContext &context)
{
    const std::optional<ButtonMode> mode = parseButtonMode(context.arguments().first());
    if (!mode)
        return Error{
            Text::tr(
                "\"%1\" is not a button mode. Choose from: momentary, toggle, timed, disabled.")
                .arg(context.arguments().first())};
    return context.carryOut(
        wordsOf(context).onCard(StoreButtonMode{*mode}, context.arguments().mid(1)));
}

Result<> factoryReset(CommandContext &context)
{
    if (!context.invocation().has("yes"))
        return Error{Text::tr("A factory reset switches every relay off, and resets all delays and "
                              "button modes. Add --yes to go ahead.")};
    const Result<Target> target = wordsOf(context).target(Wanted::Card, {});
    if (!target)
        return target.error();
    // Read first, so that the room remembers what the card had.
    const QString id = target->device->id;
    context.rack().read({id}, Device::Depth::Settings, &context, [&context, id] {
        context.failOn(context.carryOut(Request{.changes = {{id, 0, FactoryReset{}}}}));
    });
    return {};
}

Result<> setLocks(bool locked, CommandContext &context)
{
    const Result<Target> target = wordsOf(context).target(Wanted::Any, context.arguments());
    if (!target)
        return target.error();
    const auto conclude = [&context, device = *target->device, numbers = target->channels,
                           locked](const Result<> &saved) {
        saved ? sayLocks(context, device, numbers, locked) : context.failOn(saved);
    };
    context.rack().locks().setLocked(target->device->id, target->channels, locked,
                                     context.origin().by, whileAlive(&context, conclude));
    return {};
}

} // namespace rackpanel::cli
