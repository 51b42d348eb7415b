#include "core/seat/seat_wire.h"

#include "core/config/rack_file.h"
#include "core/protocol/model_keys.h"
#include "core/seat/json_fields.h"

#include <QCryptographicHash>
#include <QJsonDocument>

namespace rackpanel::wire {

template <>
struct Form<ChannelSet> : PackedAs<ChannelSet, quint64>
{
    static quint64 pack(ChannelSet set) { return set.bits(); }
    static ChannelSet unpack(quint64 bits) { return ChannelSet::fromBits(bits); }
};

template <>
struct Form<QByteArray> : PackedAs<QByteArray, QString>
{
    static QString pack(const QByteArray &bytes) { return QString::fromLatin1(bytes.toHex()); }
    static QByteArray unpack(const QString &text) { return QByteArray::fromHex(text.toLatin1()); }
};

/// With its offset from UTC, since a window may run in another zone than the holder.
template <>
struct Form<QDateTime> : PackedAs<QDateTime, std::pair<int, qint64>>
{
    static std::pair<int, qint64> pack(const QDateTime &time)
    {
        return {time.offsetFromUtc(), time.toMSecsSinceEpoch()};
    }
    static Result<QDateTime> unpack(const std::pair<int, qint64> &packed)
    {
        // Qt's arithmetic overflows near the ends of the range.
        constexpr qint64 farFuture = qint64(1) << 50;
        constexpr int day = 24 * 60 * 60;
        const auto [offset, ms] = packed;
        const bool fits = ms >= 0 && ms < farFuture && offset > -day && offset < day;
        const QDateTime time =
            fits ? QDateTime::fromMSecsSinceEpoch(ms).toOffsetFromUtc(offset) : QDateTime();
        return time.isValid() ? Result<QDateTime>(time) : Error{};
    }
};

template <>
struct Form<QDate> : PackedAs<QDate, QString>
{
    static QString pack(QDate date) { return date.toString(Qt::ISODate); }
    static Result<QDate> unpack(const QString &text)
    {
        const QDate date = QDate::fromString(text, Qt::ISODate);
        return date.isValid() ? Result<QDate>(date) : Error{};
    }
};

template <>
struct Form<const Model *> : PackedAs<const Model *, QStringList>
{
    /// The name, and then the value of each key.
    static QStringList pack(const Model *model)
    {
        QStringList texts{model->name};
        for (const QString &key : modelKeyNames())
            texts << model->keys.value(key);
        return texts;
    }
    static Result<const Model *> unpack(const QStringList &texts)
    {
        ModelKeys keys;
        for (qsizetype index = 1; const QString &key : modelKeyNames()) {
            if (const QString value = texts.value(index++); !value.isEmpty())
                keys[key] = value;
        }
        return configureModel(texts.value(0), keys);
    }
};

/// Sent as what it was read from, so that every seat names the lines of the file on disk.
template <>
struct Form<RackConfig> : PackedAs<RackConfig, QStringList>
{
    static QStringList pack(const RackConfig &config)
    {
        return {config.file, QString::fromLatin1(config.source)};
    }
    static Result<RackConfig> unpack(const QStringList &texts)
    {
        return texts.value(1).isEmpty() ? RackConfig{.file = texts.value(0)}
                                        : parseRack(texts[1].toLatin1(), texts[0]);
    }
};

template <>
struct Form<FileImage> : PackedAs<FileImage, QList<QByteArray>>
{
    static QList<QByteArray> pack(const FileImage &image)
    {
        return {image.packed(), image.digest()};
    }
    static Result<FileImage> unpack(const QList<QByteArray> &parts)
    {
        return parts.size() == 2 ? Result<FileImage>(FileImage(parts[0], parts[1])) : Error{};
    }
};

RACKPANEL_CHOICE(Presence, Unknown);
RACKPANEL_CHOICE(ReadDepth, Everything);
RACKPANEL_CHOICE(ButtonMode, Disabled);
RACKPANEL_CHOICE(Outcome::Kind, Invalid);
RACKPANEL_CHOICE(Origin::Kind, Automation);
RACKPANEL_CHOICE(Request::Kind, All);
RACKPANEL_CHOICE(UndoRequest::Direction, Redo);
RACKPANEL_CHOICE(UndoRequest::Relays, Switch);
RACKPANEL_CHOICE(Activity::Kind, PowerCut);
RACKPANEL_CHOICE(Traffic::Kind, TimedOut);
RACKPANEL_CHOICE(ServiceState::Kind, Mqtt);
RACKPANEL_CHOICE(requests::Touch::Part, Cable);
RACKPANEL_CHOICE(events::Contact::Kind, Ended);

RACKPANEL_RECORD(Route, input);
RACKPANEL_RECORD(SwitchRelay, on);
RACKPANEL_RECORD(StartTimer, time, isNewLimit);
RACKPANEL_RECORD(StoreDelay, delay);
RACKPANEL_RECORD(StoreButtonMode, mode);
RACKPANEL_RECORD(Change, device, number, action);
RACKPANEL_RECORD(Sequence::Step, changes, wait, text, fallback, followed, awaited, within);
RACKPANEL_RECORD(Sequence, name, steps, repeats, group);
RACKPANEL_RECORD(Requester, name, via, window, holdsRack);
RACKPANEL_RECORD(Origin, kind, by, address, askedAt, queuedAt, mayBeOld);
RACKPANEL_RECORD(Request, changes, kind, origin, via, title, sequence, stepOf, skipsFollowers,
                 isTrial);
RACKPANEL_RECORD(Outcome, kind, text);
RACKPANEL_RECORD(Report::Item, change, outcome);
RACKPANEL_RECORD(Report, operation, request, items, cutShort, wasStopped, cause);
RACKPANEL_RECORD(UndoRequest, direction, origin, relays, step);
RACKPANEL_RECORD(UndoStep, title, order);
RACKPANEL_RECORD(UndoResult, refusal, wouldSwitch, step, leftAlone, report);

RACKPANEL_RECORD(Reading, confirmed, lastKnown, pending, failed);
RACKPANEL_RECORD(CardState, runningTimers, buttonsDown, lostRelays, timerEnds, timerLengths, delays,
                 buttonModes, jumperSet, firmware, restoringChanges, swappedWith);
RACKPANEL_RECORD(FrontState, plugged, routes, relaysOn, jumperSet);
RACKPANEL_RECORD(DeviceState, id, unit, link, presence, isRead, isHalted, trouble, readings, locked,
                 clientLocks, machineType, inputSignals, card, front);
RACKPANEL_RECORD(ServiceState, kind, port, trouble, clients);
RACKPANEL_RECORD(RunningSequence, operation, name, step, steps, text, waitEnds, group);
RACKPANEL_RECORD(ScheduleState::Entry, next, last, skipped);
RACKPANEL_RECORD(ScheduleState, paused, entries, zone, utcOffset);
RACKPANEL_RECORD(Activity, kind, text, by, device, number, value, time);
RACKPANEL_RECORD(Alert, id, time, text, count, kind);
RACKPANEL_RECORD(Traffic, time, link, kind, bytes, meaning, polling);
RACKPANEL_RECORD(LineHealth, sent, received, retries, timeouts, echoes, discardedBytes, roundTrip);
RACKPANEL_RECORD(DetectedDevice, model, machine, isGuess, baud, caution);

RACKPANEL_RECORD(FileEdit, path, before, after, newName, copyTo, isSecret);
RACKPANEL_RECORD(EditLine, text, device, number);
RACKPANEL_RECORD(Plan, folders, basis, files, lines, breaks, cautions, renumbered, needsOff,
                 retriesServices, isRestore);
RACKPANEL_RECORD(Saved, plan, isApplied, file, copy);

RACKPANEL_RECORD(BrokerLogin, broker, username, passwordFile, caFile);
RACKPANEL_RECORD(SeatCall, id, revision, origin, request);

namespace {

/// Increment this when a field keeps its name and type but changes its meaning, and when the rack
/// file gains a key.
constexpr int seatMeaning = 6;

template <typename T>
QByteArray toLine(const T &message)
{
    return QJsonDocument(write(message).toArray()).toJson(QJsonDocument::Compact) + '\n';
}

template <typename T>
std::optional<T> fromLine(const QByteArray &line)
{
    T message;
    return read(QJsonDocument::fromJson(line).array(), message) ? std::optional(std::move(message))
                                                                : std::nullopt;
}

} // namespace

QString seatProtocolId()
{
    static const QString digest = QString::fromLatin1(
        QCryptographicHash::hash(QByteArray::number(seatMeaning) + Form<SeatCall>::describe()
                                     + Form<SeatEvent>::describe(),
                                 QCryptographicHash::Sha256)
            .toHex()
            .left(16));
    return digest;
}

QByteArray encodeCall(const SeatCall &call)
{
    return toLine(call);
}

QByteArray encodeEvent(const SeatEvent &event)
{
    return toLine(event);
}

std::optional<SeatCall> decodeCall(const QByteArray &line)
{
    return fromLine<SeatCall>(line);
}

std::optional<SeatEvent> decodeEvent(const QByteArray &line)
{
    return fromLine<SeatEvent>(line);
}

} // namespace rackpanel::wire
