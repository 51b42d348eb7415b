#include "core/config/model_file.h"

#include "core/base/text.h"
#include "core/protocol/model_keys.h"

namespace rackpanel {

const Model *readModel(JsonReader &reader, const Json &device)
{
    const Json &name = reader.required(device, "model");
    const Result<const Model *> row = findModel(reader.text(name));
    if (!reader.check(name, row))
        return nullptr;
    if (!(*row)->speaks2000Or3000())
        return *row;
    ModelKeys keys;
    // An error names the line of the key from which on they make no sense.
    const Json *culprit = nullptr;
    for (const QString &key : modelKeyNames()) {
        if (const Json *value = device.find(key)) {
            keys[key] = reader.text(*value);
            culprit = withKeys(**row, keys) ? nullptr : culprit ? culprit : value;
        }
    }
    const Result<const Model *> model = configureModel(name.text, keys);
    return reader.check(culprit ? *culprit : name, model) ? *model : nullptr;
}

Json keyJson(const QString &value)
{
    const std::optional<int> number = parseWholeNumber(value);
    return number ? Json::number(*number) : Json::string(value);
}

void writeModel(Json &device, const Model &model)
{
    JsonReader reader({});
    const Model *written = readModel(reader, device);
    if (written == &model)
        return;
    if (!written || written->name != model.name)
        device.set("model", Json::string(model.name));
    for (const QString &key : modelKeyNames()) {
        const QString value = keyValue(model, key);
        if (value.isEmpty())
            device.remove(key);
        else
            device.update(key, keyJson(value), model.keys.contains(key));
    }
}

void readLinkBaud(JsonReader &reader, LinkConfig &link)
{
    const Json *json = link.origin.find("baud");
    if (!json || !link.hasChoiceOfSpeed())
        return;
    const Result<int> baud = readBaud(*link.devices.first().model, reader.text(*json));
    if (reader.check(*json, baud))
        link.baud = *baud;
}

void writeLinkBaud(Json &json, const LinkConfig &link)
{
    if (link.hasChoiceOfSpeed() && link.baud)
        json.set("baud", Json::number(*link.baud));
    else
        json.remove("baud");
}

} // namespace rackpanel
