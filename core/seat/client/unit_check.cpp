#include "core/seat/client/unit_check.h"

#include "core/base/version.h"
#include "core/config/model_file.h"
#include "core/model/comparison.h"
#include "core/protocol/model_keys.h"

namespace rackpanel {

UnitCheck::UnitCheck(Seat &seat, DeviceConfig device, QObject *parent)
    : QObject(parent), m_seat(seat), m_device(std::move(device))
{
    connect(&seat, &Seat::traffic, this, [this](const Traffic &entry) {
        const bool isSent = entry.kind == Traffic::Kind::Sent || entry.kind == Traffic::Kind::Retry;
        if (entry.link != m_seat.device(m_device.id).link || entry.polling
            || (!isSent && entry.kind != Traffic::Kind::Received))
            return;
        m_frames.children.push_back(Json::string((isSent ? "> " : "< ") + hex(entry.bytes)));
        if (!isSent && m_device.model->isSwitcher())
            m_heardZero |=
                std::ranges::count(m_device.model->switcherCodec().decodeAll(entry.bytes),
                                   ambiguousInput, &SwitcherMessage::input)
                > 0;
    });
}

void UnitCheck::start()
{
    m_wasListening = m_seat.listenToTraffic(true);
    m_steps = {{.ask = "start"}};
    next();
}

void UnitCheck::planSwitcher()
{
    const Model &model = *m_device.model;
    const DeviceState &state = m_before.device(m_device.id);
    const ChannelSet free = ChannelSet::upTo(model.outputs).where([this](int output) {
        return m_before.lockReason(m_device.id, output).isEmpty();
    });
    // Only an output that has been read can be put back.
    const QList<int> known =
        free.where([&state](int output) { return state.reading(output).confirmed.has_value(); })
            .numbers();
    const int output = known.value(0, free.numbers().value(0, 1));
    m_steps = {{.ask = "input", .number = output}};
    if (known.isEmpty())
        return;
    const auto route = [this](ChannelSet outputs, int input) {
        m_steps.append({changesFor(m_device.id, outputs, Route{input}), "input",
                        outputs.numbers().constLast()});
    };
    for (const int input :
         state.reading(output).confirmed == 1 ? QList{model.inputs, 1} : QList{1, model.inputs})
        route({output}, input);
    if (model.hasOff())
        route({output}, offInput);
    if (known.size() > 1)
        route({known.last()}, state.reading(known.last()).confirmed == 1 ? model.inputs : 1);
    if (known.size() == model.outputs && known.size() > 1)
        route(free, std::min(2, model.inputs));
    m_steps.append({.ask = "press", .number = output});
    m_steps.append({.ask = "input", .number = output});
}

void UnitCheck::planCard()
{
    // A relay that is on has a load running, and so may its interlock's other members.
    const ChannelSet idle = k8090::allRelays.where([this](int relay) {
        return m_before.device(m_device.id).reading(relay).confirmed == 0
               && m_before.lockReason(m_device.id, relay).isEmpty();
    });
    const QList<int> free = idle.where([this, idle](int relay) {
                                    const Interlock *group = m_device.interlockOf(relay);
                                    return !group || idle.containsAll(group->relays);
                                })
                                .numbers();
    const QList<Action> otherWaysOn{SwitchRelay{true}, ToggleRelay{}};
    for (qsizetype index = 0; index < free.size(); ++index) {
        const int relay = free[index];
        if (index < otherWaysOn.size())
            m_steps.append({{{m_device.id, relay, otherWaysOn[index]}}});
        // A timer ends by itself, whatever happens to this program while it waits for an answer.
        m_steps.append({{{m_device.id, relay, StartTimer{2min}}}, "relay", relay});
        m_steps.append({{{m_device.id, relay, SwitchRelay{false}}}});
    }
    if (free.isEmpty())
        return;
    const CardState &card = m_before.device(m_device.id).card;
    const int relay = free.first();
    const bool isTimed = card.buttonModes.value(relay) == ButtonMode::Timed;
    if (card.delays.contains(relay) && card.buttonModes.contains(relay))
        m_steps.append({{{m_device.id, relay, StoreDelay{card.delays[relay] == 1s ? 2s : 1s}},
                         {m_device.id, relay,
                          StoreButtonMode{isTimed ? ButtonMode::Momentary : ButtonMode::Timed}}}});
    if (!m_device.actions.contains(relay))
        m_steps.append({.ask = "press", .number = relay});
}

void UnitCheck::giveWay(ChannelSet own)
{
    // The owner may use the front panel for what a step only asks about.
    if (m_step.changes.isEmpty() && m_step.number > 0)
        own.insert(m_step.number);
    const ChannelSet moved =
        (ChannelSet::upTo(m_device.model->channels()) - own).where([this](int number) {
            const std::optional<int> before = m_after.device(m_device.id).reading(number).confirmed;
            const std::optional<int> now = m_seat.device(m_device.id).reading(number).confirmed;
            // A relay's timer ends by itself.
            return before && now && before != now && (m_device.model->isSwitcher() || now == 1);
        });
    if ((moved - m_theirs).isEmpty() || std::ranges::none_of(m_steps, &Step::putsBack))
        return;
    m_theirs = m_theirs | moved;
    fail(tr("Something else has switched %1, so the check has stopped. It leaves that as it is.")
             .arg(m_device.mention(m_device.channelKind(), moved.numbers().constFirst())));
}

void UnitCheck::next()
{
    giveWay({});
    if (m_steps.isEmpty()) {
        finish();
        return;
    }
    m_step = m_steps.takeFirst();
    if (m_step.putsBack)
        m_step.changes = undoing();
    m_made += m_step.changes;
    if (m_step.changes.isEmpty())
        m_seat.read({m_device.id}, m_step.ask == "start" ? ReadDepth::Everything : ReadDepth::State,
                    this, [this] { onDone({}); });
    else
        m_seat.submit({.changes = m_step.changes,
                       .kind = Request::Kind::Bulk,
                       .via = tr("the check"),
                       .skipsFollowers = true,
                       .isTrial = true},
                      this, std::bind_front(&UnitCheck::onDone, this));
}

void UnitCheck::onDone(const Report &report)
{
    ChannelSet own;
    for (const Change &change : std::as_const(m_step.changes))
        own.insert(change.number);
    const ChannelSet theirs = m_theirs;
    giveWay(own);
    m_after = m_seat.state();
    Json &entry = m_record.children.emplace_back(Json::object());
    entry.append("did", Json::arrayOf(report.items, [this](const Report::Item &item) {
                     const DeviceConfig nameless{.model = m_device.model};
                     return Json::string(subjectText(item.change, nameless) + ": "
                                         + valueText(item.change.action, nameless));
                 }));
    entry.append("confirmed", Json::boolean(report.isComplete()));
    entry.append("frames", std::exchange(m_frames, Json::array()));
    const DeviceState &state = m_after.device(m_device.id);
    if (m_step.putsBack && !report.isComplete()) {
        const QStringList lines = textsOf(report.failed(), [this](const Change &change) {
            return toText(change, m_seat.config());
        });
        fail(tr("The unit may be left changed. Put this back by hand: %1.").arg(lines.join("; ")));
    }
    if (!report.isComplete()
        || (!state.isOnline() && (m_step.ask == "start" || m_step.ask == "input"))) {
        const bool isRefused = report.count(Outcome::Kind::Refused) > 0 && !m_step.putsBack;
        // Scalers refuse layer 1, or at least to switch it.
        fail(report.remarks(m_seat.config()).value(0, state.trouble),
             isRefused && !m_isConfirmedByEye && keyValue(*m_device.model, layerKey) == "1"
                 ? ModelKeys{{layerKey, "12"}, {readLayerKey, "1"}}
                 : ModelKeys());
        next();
    } else if (m_step.ask.isEmpty() || m_theirs != theirs) {
        next();
    } else {
        emit asked(Question(m_question.emplace(questionFor(m_step))));
    }
}

UnitCheck::Question UnitCheck::questionFor(const Step &step) const
{
    const Model &model = *m_device.model;
    Question question{.ask = step.ask, .choices = {"done"}};
    if (step.ask == "start") {
        question.text = (model.isSwitcher()
                             ? tr("The check switches the outputs of %1 that are not locked.")
                             : tr("The check switches on, one at a time, each relay of %1 that is "
                                  "off and not locked. Make sure that its load may run."))
                            .arg(m_device.title())
                        + tr(" It takes two minutes, and puts everything back. Go ahead?");
        question.choices = QStringList{"no", "yes"};
    } else if (step.ask == "input") {
        question.text = tr("Which socket does output %1 show now? Count from 1.").arg(step.number);
        question.output = step.number;
        question.choices = textsOf(ChannelSet::upTo(ChannelSet::largest).numbers(), num) << "off";
    } else if (step.ask == "relay") {
        question.text = tr("Which number is printed beside the relay that has just gone on?");
        question.choices = textsOf(k8090::allRelays.numbers(), num);
    } else if (step.ask == "press") {
        question.text =
            (model.isSwitcher() ? tr("On the unit's front panel, give output %1 another input.")
                                : tr("Press the card's button %1 once."))
                .arg(step.number);
    } else {
        question.text = tr("Pull the unit's control cable, plug it in again, and count to five.");
    }
    return question;
}

Result<> UnitCheck::answer(const QString &text)
{
    const QString word = text.trimmed().toLower();
    if (!m_question || (word != "skip" && !m_question->choices.contains(word)))
        return Error{tr("\"%1\" is not an answer to that question.").arg(text)};
    m_question.reset();
    m_record.children.back().append("ask", Json::string(m_step.ask));
    m_record.children.back().update("number", Json::number(m_step.number), m_step.number > 0);
    m_record.children.back().append("answer", Json::string(word));
    if (m_step.ask == "start" && word == "yes") {
        m_before = m_after = m_seat.state();
        m_device.model->isSwitcher() ? planSwitcher() : planCard();
        m_steps << Step{.putsBack = true} << Step{.ask = "cable"} << Step{};
    } else if (m_step.ask == "input" && word != "skip") {
        judgeInput(word.toInt());
    } else if (m_step.ask == "relay" && word != "skip") {
        m_isConfirmedByEye = true;
        if (word.toInt() != m_step.number)
            fail(tr("Relay %1 was switched, and relay %2 went on.").arg(num(m_step.number), word));
    }
    next();
    return {};
}

void UnitCheck::judgeInput(int seen)
{
    const Model &model = *m_device.model;
    const std::optional<int> said = m_after.device(m_device.id).reading(m_step.number).confirmed;
    if (said == seen) {
        m_isConfirmedByEye |= !m_step.changes.isEmpty();
        return;
    }
    const int first = keyValue(model, firstInputKey).toInt();
    const int number = said ? *said - 1 + first : 0;
    ModelKeys keys;
    if (said == offInput)
        keys[offInputKey] = "none";
    else if (!said && !m_heardZero)
        keys = keyValue(model, layerKey) == "1" ? ModelKeys{{layerKey, "12"}}
                                                : ModelKeys{{readLayerKey, "1"}};
    else if (seen == offInput)
        keys[offInputKey] = num(number);
    else if (number - seen + 1 == 1 - first && !m_isConfirmedByEye)
        keys[firstInputKey] = num(1 - first);
    else if (!m_step.changes.isEmpty() && keyValue(model, layerKey) == "1")
        keys = {{layerKey, "12"}, {readLayerKey, "1"}};
    const DeviceConfig nameless{.model = &model};
    fail(tr("Output %1 shows %2, but the unit says: %3.")
             .arg(num(m_step.number), valueText(Route{seen}, nameless),
                  said ? valueText(Route{*said}, nameless) : tr("nothing that is understood")),
         keys);
}

void UnitCheck::fail(const QString &finding, const ModelKeys &keys)
{
    m_verdict.findings << finding;
    ModelKeys all = m_device.model->keys;
    all.insert(keys);
    if (m_verdict.keys.isEmpty() && withKeys(*m_device.model, all))
        m_verdict.keys = keys;
    // Under wrong numbers, or on a unit that does not obey, further steps could switch anything.
    m_steps.removeIf([](const Step &step) { return !step.putsBack; });
}

QList<Change> UnitCheck::undoing() const
{
    QList<Change> changes;
    for (const Change &made : m_made) {
        const std::optional<Action> before = currentValue(made, m_before);
        const std::optional<Action> now = currentValue(made, m_seat.state());
        const Change back{made.device, made.number, before.value_or(made.action)};
        if (before && before != now && !changes.contains(back)
            && (made.isSetting() || !m_theirs.contains(made.number))
            && (!now || back.isRelayOff() || now == currentValue(made, m_after)))
            changes << back;
    }
    return changes;
}

void UnitCheck::stop()
{
    if (!m_question && m_steps.isEmpty())
        return;
    if (m_question)
        giveWay({});
    // A front panel may have been used for the open question.
    if (m_step.ask == "press")
        m_after = m_seat.state();
    fail(tr("The check was stopped."));
    if (std::exchange(m_question, std::nullopt))
        next();
    else
        m_step.ask.clear();
}

void UnitCheck::finish()
{
    m_seat.listenToTraffic(m_wasListening);
    if (m_verdict.findings.isEmpty())
        m_verdict.findings = m_seat.state().unknownStateReasons({m_device.id});
    if (m_verdict.findings.isEmpty() && !m_isConfirmedByEye)
        m_verdict.findings << tr("Nothing has been seen to switch, so nothing is proved.");
    Json report = Json::object();
    report.append("format", Json::string("rackpanel-check"));
    report.append("program", Json::string(versionText()));
    report.append("simulated", Json::boolean(m_seat.device(m_device.id).front.has_value()));
    writeModel(report, *m_device.model);
    report.append("machine", Json::number(m_device.machine));
    report.append("passed", Json::boolean(m_verdict.findings.isEmpty()));
    report.append("steps", m_record);
    m_verdict.report = toBytes(report);
    emit finished(m_verdict);
}

} // namespace rackpanel
