#include "core/base/text.h"
#include "core/device/identify_job.h"
#include "core/protocol/model_keys.h"
#include "core/protocol/protocol3000_codec.h"

namespace rackpanel {
namespace {

class Identify3000Job final : public IdentifyLaterModelJob
{
public:
    explicit Identify3000Job(Findings &findings)
        : IdentifyLaterModelJob(protocol3000Dialects().front(), 1, findings)
    {
    }

private:
    using Reason = SwitcherMessage::Reason;

    void start() override
    {
        // At another speed, anything longer could turn into another protocol's command.
        send({.frame = m_codec->handshake(1),
              .match = [](QByteArrayView) { return Match::Perhaps; },
              .attempts = 2},
             [this](bool answered) { answered ? askName() : finish(); });
    }

    /// Ends the job if the answer demands a login.
    bool isLockedOut(const Answer &answer)
    {
        if (!answer || answer->reason != Reason::LoginNeeded)
            return false;
        refuse(Text::tr("A Protocol 3000 switcher answers, but demands a login, which is not "
                        "supported. Turn its security off."));
        return true;
    }

    void askName()
    {
        ask({.kind = Kind::QueryName}, [this](const Answer &answer) {
            if (isLockedOut(answer))
                return;
            const QString name = isGiven(answer) ? answer->text : QString();
            const Result<const Model *> row = findModel(name);
            if (const QString reason = unsupportedReason(name); !reason.isEmpty())
                refuse(reason);
            else if (row && (*row)->outputs > 0 && keyChoices(**row, protocolKey).contains("3000"))
                confirmRow(**row);
            else
                tryDialect(0);
        });
    }

    void confirmRow(const Model &row)
    {
        m_codec = &(*withKeys(row, {{protocolKey, "3000"}}))->switcherCodec();
        ask({.kind = row.isModular ? Kind::QueryInputs : Kind::QueryRoute, .output = 1},
            [this, &row](const Answer &answer) {
                const bool isSized = row.isModular && isGiven(answer);
                if (!isLockedOut(answer))
                    settle(row, {{protocolKey, "3000"}}, isSized ? answer->input : row.inputs,
                           isSized ? answer->output : row.outputs,
                           row.isModular && !isSized ? QStringList{sizeCaution()} : QStringList());
            });
    }

    void tryDialect(size_t index)
    {
        if (index == protocol3000Dialects().size()) {
            explainFailure();
            return;
        }
        m_codec = &protocol3000Dialects()[index];
        ask({.kind = Kind::QueryRoute, .output = 1}, [this, index](const Answer &answer) {
            if (!isLockedOut(answer))
                isGiven(answer) ? askSize() : tryDialect(index + 1);
        });
    }

    void explainFailure()
    {
        ask({.kind = Kind::QueryXRoute}, [this](const Answer &answer) {
            // A unit that objects to the output's name knows the command.
            refuse(isGiven(answer) || (answer && answer->reason == Reason::OutOfRange)
                       ? Text::tr("A Protocol 3000 switcher answers, but routes with X-ROUTE, "
                                  "which is not supported.")
                       : Text::tr("A Protocol 3000 device answers, but reports no route to VID? "
                                  "or ROUTE?, so it is not supported."));
        });
    }

    void askSize()
    {
        ask({.kind = Kind::QueryInputs}, [this](const Answer &answer) {
            if (isGiven(answer)) {
                conclude(answer->input, answer->output, {});
                return;
            }
            count(Kind::QueryRoute, [this](int outputs) { countInputs(outputs); });
        });
    }

    void countInputs(int outputs)
    {
        count(Kind::QuerySignal,
              [this, outputs](int inputs) { conclude(inputs, outputs, {sizeCaution()}); });
    }

    void conclude(int inputs, int outputs, QStringList cautions)
    {
        if (!m_codec->traits().hasOff)
            cautions << Text::tr("Some units that route like this one count their inputs from 0. "
                                 "Check This Unit, or rackctl check, finds out.");
        settle(**findModel("Protocol 3000"), {{dialectKey, m_codec->traits().dialect}}, inputs,
               outputs, cautions);
    }
};

} // namespace

std::unique_ptr<Job> identifyProtocol3000(Findings &findings)
{
    return std::make_unique<Identify3000Job>(findings);
}

} // namespace rackpanel
