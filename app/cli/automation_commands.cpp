#include "app/cli/commands.h"
#include "core/automation/scheduler.h"
#include "core/base/text.h"

namespace rackpanel::cli {
namespace {

Result<> stopNow(CommandContext &context)
{
    const Result<QList<RunningSequence>> stopped = context.rack().sequencer().stopNamed(
        context.arguments().isEmpty() ? std::nullopt : std::optional(context.arguments().first()),
        context.presets().index(), context.origin().by);
    if (!stopped)
        return stopped.error();
    for (const RunningSequence &each : *stopped)
        context.tell(Text::tr("Stopped \"%1\" at step %2 of %3.")
                         .arg(each.name, num(each.step), num(each.steps)));
    context.sayJson(stoppedJson(*stopped));
    if (stopped->isEmpty())
        context.tell(Text::tr("There was nothing to stop."));
    context.finish();
    return {};
}

void saySchedule(CommandContext &context, const QStringList &warnings)
{
    const QList<ScheduleEntry> entries = context.config().schedule;
    const ScheduleState state = context.dispatcher().schedule().state(entries);
    if (state.paused)
        context.tell(Text::tr("The schedule is paused."));
    if (entries.isEmpty())
        context.tell(Text::tr("The schedule has no entries."));
    warnOfUnkeptSchedule(context);
    Json list = Json::array();
    for (qsizetype index = 0; index < entries.size(); ++index) {
        const ScheduleEntry &entry = entries[index];
        const auto &[next, last, skipped] = state.entries[index];
        Json json = wrapped("recall", Json::string(entry.recall));
        json.append("at", Json::string(entry.timeText()));
        json.append("next", next ? timeJson(*next, Qt::ISODate) : Json());
        json.append("enabled", Json::boolean(entry.enabled));
        json.append("last", last.isEmpty() ? Json() : Json::string(last));
        json.append("unclear", textOrNull(entry.unclear));
        list.children.push_back(json);
        const QString outlook = next ? Text::tr("next %1").arg(next->toString("yyyy-MM-dd HH:mm"))
                                : !entry.enabled ? Text::tr("disabled")
                                : entry.unclear.isEmpty()
                                    ? Text::tr("over")
                                    : Text::tr("does not run, as it is not understood");
        const QString days = (QStringList{entry.daysText()} + entry.conditions()).join(", ");
        context.tell(QString("%1 %2: %3 (%4)").arg(entry.timeText(), days, entry.recall, outlook)
                     + (last.isEmpty() ? QString() : Text::tr("; last %1").arg(last)));
    }
    for (const Holiday &holiday : context.config().holidays) {
        if (holiday.doubts.isEmpty())
            context.tell(Text::tr("Holiday from %1, for %2%3")
                             .arg(holiday.from.toString(Qt::ISODate), holiday.lengthText(),
                                  holiday.name.isEmpty() ? QString() : ": " + holiday.name));
    }
    const QDateTime now = state.now();
    context.tell(
        Text::tr("It is now %1 (%2).").arg(now.toString("yyyy-MM-dd HH:mm:ss"), state.zone));
    Json json = wrapped("schedule", list);
    json.append("paused", Json::boolean(state.paused));
    json.append("now", timeJson(now, Qt::ISODate));
    json.append("zone", Json::string(state.zone));
    context.sayJson(json);
    for (const QString &warning : warnings)
        context.warn(warning);
    context.finish();
}

} // namespace

void warnOfUnkeptSchedule(CommandContext &context)
{
    if (!context.config().schedule.isEmpty() && !context.rack().isLive())
        context.warn(Text::tr("No program holds the rack, so the schedule is not being kept."));
}

Result<> stopSequences(CommandContext &context)
{
    const auto isNamed = [&context](const RunningSequence &each) {
        return sameName(each.name, context.arguments().first());
    };
    // The presets are needed only to tell a misspelt name from a sequence that has ended.
    if (context.arguments().isEmpty()
        || std::ranges::any_of(context.rack().sequencer().running(), isNamed))
        return stopNow(context);
    return context.withPresets(stopNow, CommandContext::Urgency::Switches);
}

Result<> showSchedule(CommandContext &context)
{
    // Checking every entry's preset takes too long for the rack's loop.
    context.rack().presets().refresh(whileAlive(&context, [&context](const Result<> &) {
        context.rack().presets().examine(
            [config = context.config()](const PresetIndex &presets) {
                return Recalls::of(config, {}, presets).warnings(config, QDate::currentDate());
            },
            whileAlive(&context, [&context](const QStringList &warnings) {
                saySchedule(context, warnings);
            }));
    }));
    return {};
}

Result<> setPaused(bool paused, CommandContext &context)
{
    pauseSchedule(context.rack(), context.dispatcher().schedule(), paused, context.origin().by,
                  whileAlive(&context, [&context](const Result<> &saved) {
                      if (saved)
                          context.failOn(showSchedule(context));
                      else
                          context.fail(DeviceFailure, saved.error().text);
                  }));
    return {};
}

} // namespace rackpanel::cli
