#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/rack/narrator.h"

namespace rackpanel::cli {
namespace {

void sayActivity(Run &run, const Activity &activity)
{
    if (!run.wantsJson()) {
        run.say(activity.toText());
        return;
    }
    using enum Activity::Kind;
    constexpr std::array kinds{"route",   "relay",   "button", "setting", "online",
                               "offline", "failure", "note",   "alarm",   "power-cut"};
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
    json.append("by", textOrNull(activity.by));
    json.append("text", Json::string(activity.text));
    run.sayJson(json);
}

} // namespace

Result<> watch(Run &run)
{
    // A holder has connected long ago; the output still starts with where each device stands.
    for (const QString &id : run.devices()) {
        if (run.rack().device(id)->state() != Device::State::Connecting)
            sayActivity(run, stateActivity(run.rack(), id));
    }
    const auto sayChange = [&run](const Activity &activity) {
        const bool isChange =
            activity.kind != Activity::Kind::Note && activity.kind != Activity::Kind::Failure;
        if (isChange && (run.namedDevice().isEmpty() || activity.device == run.namedDevice()))
            sayActivity(run, activity);
    };
    QObject::connect(&run.rack().activity(), &ActivityLog::added, &run, sayChange);
    QObject::connect(&run.rack().activity(), &ActivityLog::mentioned, &run, sayChange);
    return {};
}

Result<> serve(Run &run)
{
    QObject::connect(
        &run.rack().activity(), &ActivityLog::added, &run, [&run](const Activity &activity) {
            if (activity.kind == Activity::Kind::Failure)
                run.warn(activity.by.isEmpty() ? activity.text
                                               : activity.text + " [" + activity.by + ']');
            else
                sayActivity(run, activity);
        });
    QObject::connect(&run.rack().document(), &RackDocument::troubleChanged, &run, [&run] {
        if (const QString &trouble = run.rack().document().trouble(); !trouble.isEmpty())
            run.warn(Text::tr("The rack goes on as it was, since its file cannot be read. %1")
                         .arg(trouble));
    });
    QObject::connect(&run.rack(), &Rack::configChanged, &run,
                     [&run, told = run.config().warnings]() mutable {
                         for (const QString &warning : run.config().warnings) {
                             if (!told.contains(warning))
                                 run.warn(warning);
                         }
                         told = run.config().warnings;
                     });
    return {};
}

} // namespace rackpanel::cli
