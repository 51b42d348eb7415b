#include "app/cli/commands.h"
#include "app/host/rack_access.h"
#include "core/config/model_file.h"
#include "core/seat/client/unit_check.h"
#include "core/seat/server/seat_session.h"
#include "core/storage/storage.h"

#include <QFileInfo>
#include <QTimer>

namespace rackpanel::cli {
namespace {

/// Puts a UnitCheck's questions on the terminal. It is a seat, since the answers come from here.
class CheckOnTerminal : public QObject
{
public:
    explicit CheckOnTerminal(CommandContext &context) : QObject(&context), m_context(context) {}

    Result<> start(const DeviceConfig &device)
    {
        const bool hasFile = !m_context.invocation().has("port");
        // It keeps no schedule, which would switch before anyone has said yes.
        Result<std::unique_ptr<Seat>> seat =
            hasFile ? openSeat(m_context.rackPath().named, execute, HeldRack::Duty::TakeCalls)
                    : Seat::take(createSeatSession(m_context.dispatcher(), m_services), {});
        if (!seat)
            return seat.error();
        m_seat = std::move(*seat);
        hasFile ? m_seat->begin() : m_context.rack().goLive();
        m_check = std::make_unique<UnitCheck>(*m_seat, device, nullptr);
        connect(m_check.get(), &UnitCheck::asked, this, &CheckOnTerminal::ask,
                Qt::QueuedConnection);
        connect(m_check.get(), &UnitCheck::finished, this, &CheckOnTerminal::conclude);
        onTermination(this, [this] { m_check->stop(); });
        // A null line stands for the end of the input.
        onInputLine(
            this,
            [this](const QString &line) {
                if (!line.trimmed().isEmpty())
                    m_lines << line;
                answer();
            },
            [this] {
                m_lines << QString();
                answer();
            });
        m_check->start();
        return {};
    }

private:
    void ask(const UnitCheck::Question &question)
    {
        Json json = wrapped("ask", Json::string(question.ask));
        json.update("output", Json::number(question.output), question.output > 0);
        json.append("text", Json::string(question.text));
        m_context.sayJson(json);
        const QStringList &choices = question.choices;
        m_context.tell(Text::tr("%1 (%2 or skip)")
                           .arg(question.text, choices.size() <= 2   ? choices.join(", ")
                                               : question.output > 0 ? Text::tr("a number, off")
                                                                     : Text::tr("a number")));
        m_isAsking = true;
        answer();
    }

    void answer()
    {
        while (m_isAsking && !m_lines.isEmpty()) {
            m_isAsking = false;
            if (m_lines.first().isNull()) {
                m_check->stop();
            } else if (const Result<> taken = m_check->answer(m_lines.takeFirst()); !taken) {
                m_context.warn(taken.error().text);
                m_isAsking = true;
            }
        }
    }

    void conclude(const UnitCheck::Verdict &verdict)
    {
        QStringList troubles = verdict.findings;
        Json keys = Json::object();
        for (const auto &[key, value] : verdict.keys.asKeyValueRange()) {
            keys.append(key, keyJson(value));
            m_context.tell(
                Text::tr("Give the device \"%1\": %2, and check again.").arg(key, value));
        }
        if (const std::optional<QString> path = m_context.invocation().given("report")) {
            if (const Result<> written = writeExport(*path, verdict.report); !written)
                troubles << written.error().text;
        }
        Json json = wrapped("passed", Json::boolean(verdict.findings.isEmpty()));
        json.append("keys", keys);
        m_context.sayJson(json);
        if (verdict.findings.isEmpty())
            m_context.tell(Text::tr("The unit has passed."));
        m_context.finishWith(troubles);
    }

    CommandContext &m_context;
    Services m_services;
    std::unique_ptr<Seat> m_seat;
    std::unique_ptr<UnitCheck> m_check;
    /// Answers may be typed ahead.
    QStringList m_lines;
    bool m_isAsking = false;
};

} // namespace

Result<> checkUnit(CommandContext &context)
{
    const QStringList ids = context.namedDevice().isEmpty()
                                ? textsOf(context.config().devices(), &DeviceConfig::id)
                                : context.devices();
    if (ids.size() != 1)
        return Error{Text::tr("Name the device to check with --device: %1.").arg(ids.join(", "))};
    if (const QString path = context.invocation().value("report"); QFileInfo::exists(path))
        return Error{Text::tr("%1 exists. Choose another name.").arg(path)};
    // Queued, since a seat's first request would wait for this command to return.
    QTimer::singleShot(0, &context, [&context, device = *context.config().device(ids.first())] {
        if (const Result<> started = (new CheckOnTerminal(context))->start(device); !started)
            context.fail(WrongCall, started.error().text);
    });
    return {};
}

} // namespace rackpanel::cli
