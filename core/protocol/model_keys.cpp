#include "core/protocol/model_keys.h"

#include "core/base/text.h"
#include "core/protocol/channel_set.h"
#include "core/protocol/protocol3000_codec.h"

#include <QMutex>
#include <QRegularExpression>

#include <map>

namespace rackpanel {
namespace {

Result<> applySize(Model &model, const QString &text)
{
    static const QRegularExpression form(
        QStringLiteral(u"^\\s*0*([1-9][0-9]{0,5})\\s*(?:[xX×*]|by)\\s*0*([1-9][0-9]{0,5})\\s*$"));
    const QRegularExpressionMatch match = form.match(text);
    if (!match.hasMatch())
        return Error{Text::tr("A size is inputs x outputs, such as 16x8, not \"%1\".").arg(text)};
    const int inputs = match.captured(1).toInt();
    const int outputs = match.captured(2).toInt();
    if (std::max(inputs, outputs) > ChannelSet::largest)
        return Error{Text::tr("A size of %1x%2 is too large: the largest is %3x%3.")
                         .arg(num(inputs), num(outputs), num(ChannelSet::largest))};
    model.mayHaveMoreOutputs = outputs != model.outputs;
    model.inputs = inputs;
    model.outputs = outputs;
    return {};
}

using Dialect = Protocol3000Codec::Dialect;

void applyRouteKey(Model &model, Dialect dialect, const QString &key, std::optional<int> number)
{
    if (key == layerKey)
        dialect.videoLayer = number.value_or(1);
    else if (key == readLayerKey)
        dialect.readLayer = number;
    else
        (key == offInputKey ? dialect.off : dialect.firstInput) = number;
    model.codec = &Protocol3000Codec::of(dialect);
}

/// A click on that input would blank the output, or Off would show it.
Result<> checkOffInput(const Model &model)
{
    const Dialect *dialect = Protocol3000Codec::routeDialectOf(*model.codec);
    const int input =
        dialect && dialect->off ? *dialect->off + 1 - dialect->firstInput.value_or(1) : 0;
    if (input < 1 || input > model.inputs)
        return {};
    return Error{Text::tr("A %1 has %2 inputs at most, since the next number means off.")
                     .arg(model.fullName(), num(input - 1))};
}

Result<> applyKey(Model &model, const QString &key, const QString &text)
{
    if (keyValue(model, key).isEmpty() && (key != sizeKey || !model.speaks2000Or3000()))
        return Error{Text::tr("A %1 has no %2 to choose.").arg(model.fullName(), key)};
    if (key == sizeKey)
        return applySize(model, text);
    const std::optional<int> number = parseWholeNumber(text);
    const QString value = number ? num(*number) : text.trimmed().toLower();
    if (value == keyValue(model, key))
        return {};
    const Dialect *route = Protocol3000Codec::routeDialectOf(*model.codec);
    if (route && key == dialectKey && value == "route12" && route->firstInput) {
        applyRouteKey(model, *route, layerKey, 12);
        return {};
    }
    if (key == dialectKey && QString(value).remove('-') == "xroute")
        return Error{Text::tr("The X-ROUTE dialect is not supported.")};
    if (const QStringList choices = keyChoices(model, key); !choices.contains(value))
        return Error{Text::tr("The %1 of a %2 is %3, not \"%4\".")
                         .arg(key, model.name,
                              choices.size() > 4 ? Text::tr("a number up to %1").arg(choices.last())
                                                 : choices.join(Text::tr(" or ")),
                              text)};
    if (route && routeKeyNames().contains(key)) {
        applyRouteKey(model, *route, key, number);
    } else if (key == levelKey) {
        model.level = Level::Audio;
    } else if (key == protocolKey) {
        std::swap(model.codec, model.otherProtocol->codec);
        std::swap(model.baud, model.otherProtocol->baud);
    } else {
        model.codec = &*std::ranges::find(protocol3000Dialects(), value,
                                          [](const auto &codec) { return codec.traits().dialect; });
    }
    return {};
}

/// Variants are few and small, and are kept for good, so that any thread may hold their address.
const Model *intern(const Model &variant)
{
    static QMutex mutex;
    static auto *const variants = new std::map<QString, Model>;
    const QMutexLocker locker(&mutex);
    return &variants->try_emplace(variant.fullName(), variant).first->second;
}

} // namespace

QStringList routeKeyNames()
{
    return {firstInputKey, offInputKey, layerKey, readLayerKey};
}

QStringList modelKeyNames()
{
    return QStringList{protocolKey, dialectKey, sizeKey, levelKey} + routeKeyNames();
}

QString keyValue(const Model &model, const QString &key)
{
    if (!model.speaks2000Or3000())
        return {};
    if (key == protocolKey)
        return model.format().protocol == Protocol::Kramer2000 ? "2000" : "3000";
    if (key == dialectKey)
        return model.switcherCodec().traits().dialect;
    if (key == sizeKey)
        return model.outputs > 0 ? num(model.inputs) + 'x' + num(model.outputs) : QString();
    if (key == levelKey)
        return model.level == Level::Audio ? "audio" : "video";
    const Dialect *route = Protocol3000Codec::routeDialectOf(*model.codec);
    if (!route)
        return {};
    if (key == offInputKey)
        return route->off ? num(*route->off) : "none";
    return num(key == firstInputKey ? route->firstInput.value_or(1)
               : key == layerKey    ? route->videoLayer
                                    : route->readLayer.value_or(route->videoLayer));
}

QStringList keyChoices(const Model &model, const QString &key)
{
    if (key == sizeKey || keyValue(model, key).isEmpty())
        return {};
    if (key == levelKey)
        return model.mayHaveAudio ? QStringList{"video", "audio"} : QStringList{"video"};
    if (key == protocolKey)
        return model.otherProtocol ? QStringList{"2000", "3000"}
                                   : QStringList{keyValue(model, key)};
    if (key == firstInputKey)
        return {"0", "1"};
    if (key != dialectKey) {
        QStringList numbers = key == offInputKey ? QStringList{"none"} : QStringList();
        for (int number = 0; number <= 99; ++number) {
            // Layer 2 has the audio.
            if (number != 2 || key == offInputKey)
                numbers << num(number);
        }
        return numbers;
    }
    // The others count from 1, and would select the wrong input.
    if (keyValue(**findModel(model.name), firstInputKey) == "0")
        return {keyValue(model, key)};
    return textsOf(protocol3000Dialects(),
                   [](const auto &codec) { return codec.traits().dialect; });
}

Result<const Model *> withKeys(const Model &model, const ModelKeys &keys)
{
    const Model *row = *findModel(model.name);
    Model variant = *row;
    for (const QString &key : modelKeyNames()) {
        if (!keys.contains(key))
            continue;
        const QString before = keyValue(variant, key);
        if (const Result<> applied = applyKey(variant, key, keys[key]); !applied)
            return applied.error();
        if (const QString value = keyValue(variant, key); value != before)
            variant.keys[key] = value;
    }
    // On a known model, the dialect "route12" changes only the layer.
    if (!variant.keys.contains(dialectKey) && !variant.keys.contains(protocolKey)
        && keyValue(variant, layerKey) != keyValue(*row, layerKey))
        variant.keys[layerKey] = keyValue(variant, layerKey);
    if (const Result<> apart = checkOffInput(variant); !apart)
        return apart.error();
    return variant.keys.isEmpty() ? row : intern(variant);
}

Result<const Model *> configureModel(const QString &name, const ModelKeys &keys)
{
    const Result<const Model *> row = findModel(name);
    const Result<const Model *> model = row ? withKeys(**row, keys) : row;
    if (model && (*model)->channels() == 0)
        return Error{Text::tr("A %1 switcher needs its size as inputs x outputs, such as 16x8.")
                         .arg((*model)->name)};
    return model;
}

Result<const Model *> sameUnitAs(const Model &model, const Model &row)
{
    if (row.name == model.name)
        return &model;
    if (!model.speaks2000Or3000() && row.codec == model.codec)
        return &row;
    return withKeys(
        row, {{protocolKey, keyValue(model, protocolKey)}, {levelKey, keyValue(model, levelKey)}});
}

QList<int> baudChoices()
{
    return {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
}

Result<int> readBaud(const Model &model, const QString &text)
{
    const int baud = parseWholeNumber(text).value_or(0);
    if (!model.speaks2000Or3000() && baud != model.format().baud)
        return Error{
            Text::tr("A %1 runs only at %2 baud.").arg(model.name, num(model.format().baud))};
    if (baudChoices().contains(baud))
        return baud;
    const QString choices = textsOf(baudChoices(), num).join(", ");
    return Error{Text::tr("The speed in baud is one of %1, not \"%2\".").arg(choices, text)};
}

} // namespace rackpanel
