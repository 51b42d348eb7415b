#include "app/cli/commands.h"
#include "core/automation/scheduler.h"
#include "core/base/text.h"

namespace rackpanel::cli {
namespace {

Result<> setPaused(Run &run, bool paused)
{
    pauseSchedule(run.rack(), paused, "rackctl", run.unlessEnded([&run](const Result<> &saved) {
        if (saved)
            run.failOn(showSchedule(run));
        else
            run.fail(DeviceFailure, saved.error().text);
    }));
    return {};
}

Result<> stopNow(Run &run)
{
    const Result<QList<RunningSequence>> stopped = run.rack().sequencer().stopNamed(
        run.arguments().isEmpty() ? std::nullopt : std::optional(run.arguments().first()),
        run.presets().index(), "rackctl");
    if (!stopped)
        return stopped.error();
    for (const RunningSequence &each : *stopped)
        run.tell(Text::tr("Stopped \"%1\" at step %2 of %3.")
                     .arg(each.name, num(each.step), num(each.steps)));
    if (run.wantsJson())
        run.sayJson(stoppedJson(*stopped));
    else if (stopped->isEmpty())
        run.say(Text::tr("There was nothing to stop."));
    run.finish();
    return {};
}

void saySchedule(Run &run, const QStringList &warnings)
{
    const QList<ScheduleEntry> entries = run.config().schedule;
    const ScheduleState state = run.rack().timetable().state(entries, Timetable::localNow());
    if (state.paused)
        run.tell(Text::tr("The schedule is paused."));
    if (entries.isEmpty())
        run.tell(Text::tr("The schedule has no entries."));
    else if (!run.rack().isLive())
        run.warn(Text::tr("No program holds the rack, so the schedule is not being kept."));
    Json list = Json::array();
    for (qsizetype index = 0; index < entries.size(); ++index) {
        const ScheduleEntry &entry = entries[index];
        const auto &[next, last] = state.entries[index];
        Json json = wrapped("recall", Json::string(entry.recall));
        json.append("at", Json::string(entry.timeText()));
        json.append("next", next ? timeJson(*next, Qt::ISODate) : Json());
        json.append("enabled", Json::boolean(entry.enabled));
        json.append("last", last.isEmpty() ? Json() : Json::string(last));
        list.children.push_back(json);
        const QString outlook = next ? Text::tr("next %1").arg(next->toString("yyyy-MM-dd HH:mm"))
                                : entry.enabled ? Text::tr("over")
                                                : Text::tr("switched off");
        run.tell(
            QString("%1 %2: %3 (%4)").arg(entry.timeText(), entry.daysText(), entry.recall, outlook)
            + (last.isEmpty() ? QString() : Text::tr("; last %1").arg(last)));
    }
    Json json = wrapped("schedule", list);
    json.append("paused", Json::boolean(state.paused));
    if (run.wantsJson())
        run.sayJson(json);
    for (const QString &warning : warnings)
        run.warn(warning);
    run.finish();
}

} // namespace

Result<> runSequence(Run &run, const Request &request)
{
    const quint64 operation = run.rack().nextOperation();
    Sequencer &sequencer = run.rack().sequencer();
    if (!run.call().has("no-wait")) {
        QObject::connect(&sequencer, &Sequencer::stepBegan, &run,
                         [&run, operation](const RunningSequence &where) {
                             if (where.operation == operation)
                                 run.tell(Text::tr("Step %1 of %2: %3")
                                              .arg(num(where.step), num(where.steps), where.text));
                         });
        run.carryOut(request);
        return {};
    }
    if (!run.rack().isLive())
        return Error{Text::tr("--no-wait needs a program that holds the rack and goes on with the "
                              "sequence: the window, or rackctl serve.")};
    const std::optional<Report> refusal = sequencer.launch(run.signedRequest(request));
    if (!refusal)
        run.tell(Text::tr("Started."));
    run.conclude(refusal.value_or(Report()));
    return {};
}

Result<> stopSequences(Run &run)
{
    const auto isNamed = [&run](const RunningSequence &each) {
        return sameName(each.name, run.arguments().first());
    };
    // The presets are needed only to tell a misspelt name from a sequence that has ended.
    if (run.arguments().isEmpty() || std::ranges::any_of(run.rack().sequencer().running(), isNamed))
        return stopNow(run);
    run.withPresets(stopNow, Run::Urgency::Switches);
    return {};
}

Result<> showSchedule(Run &run)
{
    // Checking every entry's preset takes too long for the rack's loop.
    run.rack().presets().refresh(run.unlessEnded([&run](const Result<> &) {
        run.rack().presets().examine(
            std::bind_front(scheduleWarnings, run.config(), Timetable::localNow().date()),
            run.unlessEnded([&run](const QStringList &warnings) { saySchedule(run, warnings); }));
    }));
    return {};
}

Result<> pauseRuns(Run &run)
{
    return setPaused(run, true);
}

Result<> resumeRuns(Run &run)
{
    return setPaused(run, false);
}

} // namespace rackpanel::cli
