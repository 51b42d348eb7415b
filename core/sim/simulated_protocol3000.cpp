#include "core/base/text.h"
#include "core/sim/simulated_switcher.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

/// How a model is reported to talk.
struct Manner
{
    bool knowsVid = false;
    bool knowsRoute = false;
    int videoLayer = 1;
    int readLayer = videoLayer;
    int firstInput = 1;
    std::optional<int> routeOff;
    bool tellsSize = true;
    bool endsInOk = false;
    bool confirmsRouteWithVid = false;
    bool repeatsRequestInError = false;
    bool hasTerseErrors = false;
};

Manner mannerOf(const Model &model)
{
    static const QMap<QString, Manner> known{
        {"SWT3-41-H", {.knowsRoute = true, .tellsSize = false, .repeatsRequestInError = true}},
        {"VS-42UHD", {.knowsVid = true, .knowsRoute = true, .confirmsRouteWithVid = true}},
        {"VS-211UHD", {.knowsVid = true, .hasTerseErrors = true}},
        {"VS-411XS", {.knowsRoute = true}},
        {"VSM-4x4A", {.knowsRoute = true, .routeOff = 5}},
        {"VP-440", {.knowsRoute = true, .videoLayer = 12, .firstInput = 0, .endsInOk = true}},
        {"VP-444", {.knowsRoute = true, .videoLayer = 12, .firstInput = 0, .endsInOk = true}},
        {"VP-440X", {.knowsRoute = true}},
        {"VP-440H2", {.knowsRoute = true, .firstInput = 0}},
        {"VP-558", {.knowsRoute = true, .videoLayer = 12, .readLayer = 1, .endsInOk = true}}};
    const QString dialect = model.keys.value("dialect", "vid");
    Manner manner = known.contains(model.name) && !model.keys.contains("dialect")
                        ? known[model.name]
                        : Manner{.knowsVid = dialect == "vid",
                                 .knowsRoute = dialect != "vid",
                                 .videoLayer = dialect == "route12" ? 12 : 1,
                                 .endsInOk = model.name.startsWith("VP-")};
    const ModelKeys &keys = model.keys;
    manner.firstInput = parseWholeNumber(keys["first_input"]).value_or(manner.firstInput);
    if (keys.contains("off_input"))
        manner.routeOff = parseWholeNumber(keys["off_input"]);
    if (keys.contains("layer"))
        manner.videoLayer = manner.readLayer = keys["layer"].toInt();
    manner.readLayer = parseWholeNumber(keys["read_layer"]).value_or(manner.readLayer);
    return manner;
}

class SimulatedProtocol3000 final : public SimulatedSwitcher
{
public:
    explicit SimulatedProtocol3000(const Model &model)
        : SimulatedSwitcher(model, 1), m_manner(mannerOf(model))
    {
        quirks().announcesPresses = true;
        quirks().reportsSignals = !model.name.startsWith("VP-");
        quirks().pause = model.name.contains(QRegularExpression("VS.*H2")) ? 100ms
                         : model.name.endsWith("HN")                       ? 200ms
                                                                           : 0ms;
    }

    QByteArray greeting() const override { return "Welcome to Kramer Electronics!\r\n"; }

private:
    static constexpr int syntaxError = 1;
    static constexpr int noSuchCommand = 2;
    static constexpr int outOfRange = 3;
    static constexpr int unauthorised = 4;
    static constexpr int busy = 6;

    bool collect(QByteArray &pending, char byte) const override
    {
        constexpr qsizetype longestCommand = 64;
        if (byte != '\n' && pending.size() <= longestCommand)
            pending += byte;
        return byte == '\r';
    }

    void handle(QByteArrayView frame) override
    {
        const QString line = QString::fromLatin1(frame).trimmed().toUpper();
        m_request.clear();
        m_losesHead = !keptPause();
        if (!line.startsWith('#') || !frame.endsWith('\r')) {
            if (!line.isEmpty())
                refuse(syntaxError);
            return;
        }
        for (const QString &command : line.sliced(1).split('|')) {
            m_request = command.trimmed();
            // The VS-44HN's manual writes no space after the name.
            static const QRegularExpression name("^[A-Z?-]*");
            const QString word = name.match(m_request).captured();
            carryOut(word, m_request.sliced(word.size()).remove(' '));
        }
    }

    void carryOut(const QString &name, const QString &parameters)
    {
        const QString family = QString(name).remove('?');
        const bool isQuery = name.endsWith('?');
        const bool routes = !quirks().hasOnlyXRoute;
        if (m_request.isEmpty())
            answer(" OK ");
        else if (quirks().demandsLogin)
            refuse(unauthorised);
        else if (routes && m_manner.knowsVid
                 && (family == "VID" || family == "AUD" || name == "AV"))
            isQuery ? readPairs(family, parameters) : switchPairs(family, parameters);
        else if (routes && m_manner.knowsRoute && family == "ROUTE")
            routeCommand(isQuery, parameters.split(','));
        else if (!routes && name == "X-ROUTE?")
            answer("X-ROUTE " + parameters + ",IN.HDMI.1.VIDEO.1");
        else if (name == "SIGNAL?" && quirks().reportsSignals)
            parameters.toInt() >= 1 && parameters.toInt() <= inputs(Level::Video)
                ? deliver(signalStatement(parameters.toInt()))
                : refuse(outOfRange);
        else if (name == "MODEL?" && !quirks().isNameless)
            answer("MODEL " + (model().name == "Protocol 3000" ? "SIMULATED" : model().name));
        else if (name == "INFO-IO?" && m_manner.tellsSize && !quirks().isNameless)
            answer("INFO-IO? IN " + num(inputs(Level::Video)) + ",OUT "
                   + num(outputs(Level::Video)));
        else if (name == "AFV?" && outputs(Level::Audio) > 0)
            answer(quirks().audioFollowsVideo ? "AFV 0" : "AFV 1");
        else
            refuse(noSuchCommand);
    }

    /// "*" stands for all. Empty if there is no such output.
    QList<int> outputsOf(const QString &text, Level level) const
    {
        const ChannelSet all = ChannelSet::upTo(outputs(level));
        return text == "*"                  ? all.numbers()
               : all.contains(text.toInt()) ? QList{text.toInt()}
                                            : QList<int>();
    }

    QString nameOf(const QString &asked) const { return quirks().audioFollowsVideo ? "AV" : asked; }

    void readPairs(const QString &name, const QString &parameters)
    {
        const Level level = name == "AUD" ? Level::Audio : Level::Video;
        QStringList pairs;
        for (const int output : outputsOf(parameters, level))
            pairs << num(route(output, level)) + '>' + num(output);
        if (pairs.isEmpty())
            refuse(outputs(level) == 0 ? noSuchCommand : outOfRange);
        else
            answer(nameOf(name) + ' ' + pairs.join(','));
    }

    void switchPairs(const QString &name, const QString &parameters)
    {
        using enum Quirks::Lists;
        static const QRegularExpression form(R"(^\d+>(\d+|\*)$)");
        const Level level = name == "AUD" ? Level::Audio : Level::Video;
        const QStringList pairs =
            parameters.split(',').mid(0, quirks().lists == OnlyTheFirst ? 1 : -1);
        for (const QString &pair : pairs) {
            const bool isWellFormed =
                form.match(pair).hasMatch() && (pairs.size() == 1 || quirks().lists != Refused);
            const bool exists = pair.section('>', 0, 0).toInt() <= inputs(level)
                                && !outputsOf(pair.section('>', 1), level).isEmpty();
            if (!isWellFormed || !exists || quirks().isBusy) {
                refuse(!isWellFormed ? syntaxError : !exists ? outOfRange : busy);
                return;
            }
        }
        for (const QString &pair : pairs) {
            const int input = pair.section('>', 0, 0).toInt();
            for (const int output : outputsOf(pair.section('>', 1), level)) {
                obey(input, output, level);
                if (name == "AV" && outputs(Level::Audio) > 0)
                    obey(input, output, Level::Audio);
            }
        }
        for (const QString &text :
             quirks().lists == LineForEach ? pairs : QStringList{pairs.join(',')})
            answer(nameOf(name) + ' ' + text + (m_manner.endsInOk ? " OK" : ""));
    }

    void routeCommand(bool isQuery, const QStringList &fields)
    {
        const int layer = fields.first().toInt();
        const Level level = layer == 2 ? Level::Audio : Level::Video;
        const int output = fields.value(1).toInt();
        const int number = fields.value(2).toInt();
        const int input = number == m_manner.routeOff ? offInput : number + 1 - m_manner.firstInput;
        if (fields.size() != (isQuery ? 2 : 3) || fields[1] == "*") {
            refuse(syntaxError);
        } else if ((layer != (isQuery ? m_manner.readLayer : m_manner.videoLayer) && layer != 2)
                   || output < 1 || output > outputs(level)
                   || (!isQuery && number != m_manner.routeOff
                       && (input < 1 || input > inputs(level)))) {
            refuse(outOfRange);
        } else if (isQuery) {
            answer(routeText(output, level));
        } else if (quirks().isBusy) {
            refuse(busy);
        } else {
            obey(input, output, level);
            deliver(statement(output, level));
        }
    }

    QString routeText(int output, Level level) const
    {
        const int input = route(output, level);
        return "ROUTE " + num(level == Level::Audio ? 2 : m_manner.videoLayer) + ',' + num(output)
               + ','
               + num(input == offInput ? m_manner.routeOff.value_or(0)
                                       : input - 1 + m_manner.firstInput)
               + (m_manner.endsInOk ? " OK" : "");
    }

    void refuse(int code)
    {
        const QString error = QString::asprintf("ERR %03d", code);
        if (quirks().withholdsErrors)
            return;
        if (m_manner.hasTerseErrors)
            answer(QString(error).remove(' '));
        else
            answer(m_manner.repeatsRequestInError ? (m_request + ' ' + error).trimmed() : error);
    }

    static QByteArray lineOf(const QString &text) { return "~01@" + text.toLatin1() + "\r\n"; }
    void answer(const QString &text) { deliver(lineOf(text)); }
    void deliver(const QByteArray &line) { say(m_losesHead ? line.sliced(3) : line); }

    QByteArray statement(int output, Level level) const override
    {
        if (m_manner.knowsRoute && !m_manner.confirmsRouteWithVid)
            return lineOf(routeText(output, level));
        return lineOf(nameOf(level == Level::Audio ? "AUD" : "VID") + ' '
                      + num(route(output, level)) + '>' + num(output));
    }

    QByteArray signalStatement(int input) const override
    {
        return lineOf("SIGNAL " + num(input) + (hasSignal(input) ? ",1" : ",0"));
    }

    Manner m_manner;
    QString m_request;
    bool m_losesHead = false;
};

} // namespace

std::unique_ptr<SimulatedSwitcher> simulateProtocol3000(const Model &model)
{
    return std::make_unique<SimulatedProtocol3000>(model);
}

} // namespace rackpanel
