#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/config/holds.h"
#include "core/rack/records/activity_texts.h"

namespace rackpanel::cli {
namespace {

void sayActivity(CommandContext &context, const Activity &activity)
{
    if (!context.wantsJson()) {
        context.say(activity.toText());
        return;
    }
    using enum Activity::Kind;
    constexpr std::array kinds{"route",   "relay",   "button", "setting", "online",
                               "offline", "failure", "note",   "alarm",   "power-cut"};
    static_assert(kinds.size() == static_cast<size_t>(PowerCut) + 1);
    Json value;
    if (activity.kind == Route || activity.kind == Relay)
        value = activity.kind == Route ? toJson(rackpanel::Route{activity.value})
                                       : toJson(SwitchRelay{activity.value == 1});
    else if (activity.kind == Button)
        value = Json::string(activity.value == 1 ? "pressed" : "released");
    Json json = wrapped("time", timeJson(activity.time, Qt::ISODateWithMs));
    json.append("device", textOrNull(activity.device));
    json.append("kind", Json::string(kinds.at(static_cast<size_t>(activity.kind))));
    json.append("number", activity.number == 0 ? Json() : Json::number(activity.number));
    json.append("value", value);
    json.append("by", textOrNull(activity.by.toText()));
    json.append("text", Json::string(activity.text));
    context.sayJson(json);
}

} // namespace

Result<> watch(CommandContext &context)
{
    // An existing holder connected its devices long ago, so print their current states first.
    for (const QString &id : context.devices()) {
        if (context.rack().device(id)->state() != Device::State::Connecting)
            sayActivity(context, stateActivity(context.rack(), id));
    }
    const auto sayChange = [&context](const Activity &activity) {
        const bool isChange =
            activity.kind != Activity::Kind::Note && activity.kind != Activity::Kind::Failure;
        if (isChange
            && (context.namedDevice().isEmpty() || activity.device == context.namedDevice()))
            sayActivity(context, activity);
    };
    QObject::connect(&context.rack().activity(), &ActivityLog::added, &context, sayChange);
    QObject::connect(&context.rack().activity(), &ActivityLog::mentioned, &context, sayChange);
    return {};
}

Result<> serve(CommandContext &context)
{
    QObject::connect(&context.rack().activity(), &ActivityLog::added, &context,
                     [&context](const Activity &activity) {
                         if (activity.kind == Activity::Kind::Failure)
                             context.warn(activity.by.isEmpty()
                                              ? activity.text
                                              : activity.text + " [" + activity.by.toText() + ']');
                         else
                             sayActivity(context, activity);
                     });
    QObject::connect(
        &context.rack().document(), &RoomDocument::troubleChanged, &context, [&context] {
            if (const QString &trouble = context.rack().document().trouble(); !trouble.isEmpty())
                context.warn(
                    Text::tr("The rack goes on as it was, since its file cannot be read. %1")
                        .arg(trouble));
        });
    QObject::connect(&context.rack(), &Rack::configChanged, &context,
                     [&context, told = remarksOn(context.config())]() mutable {
                         const QStringList before =
                             std::exchange(told, remarksOn(context.config()));
                         for (const QString &remark : std::as_const(told)) {
                             if (!before.contains(remark))
                                 context.warn(remark);
                         }
                     });
    return {};
}

} // namespace rackpanel::cli
