#include "core/config/model_file.h"

#include "core/protocol/model_keys.h"

namespace rackpanel {

const Model *readModel(JsonReader &reader, const Json &device)
{
    const Json &name = reader.required(device, "model");
    Result<const Model *> model = findModel(reader.text(name));
    ModelKeys keys;
    // Earlier releases knew none of these keys, so on their models they can only be notes.
    for (const QString &key : model && (*model)->isOfFamily() ? modelKeyNames() : QStringList()) {
        const Json *value = device.find(key);
        if (!value)
            continue;
        keys[key] = reader.text(*value);
        if (const Result<const Model *> variant = withKeys(**model, keys); !variant) {
            reader.fail(*value, variant.error().text);
            return nullptr;
        }
    }
    if (model)
        model = configureModel(name.text, keys);
    if (!model)
        reader.fail(name, model.error().text);
    return model ? *model : nullptr;
}

void writeModel(Json &device, const Model &model)
{
    JsonReader reader({});
    const Model *written = readModel(reader, device);
    if (written == &model)
        return;
    if (!written || written->name != model.name)
        device.set("model", Json::string(model.name));
    const bool holdsNotes = written && !written->isOfFamily();
    for (const QString &key : holdsNotes && !model.isOfFamily() ? QStringList() : modelKeyNames()) {
        if (holdsNotes)
            keepAsNote(device, key);
        const QString value = keyValue(model, key);
        if (value.isEmpty())
            device.remove(key);
        else
            device.update(key,
                          key == protocolKey ? Json::number(value.toInt()) : Json::string(value),
                          model.keys.contains(key));
    }
}

void readLinkBaud(JsonReader &reader, LinkConfig &link)
{
    const Json *json = link.origin.find("baud");
    if (!json || !link.hasChoiceOfSpeed())
        return;
    if (const Result<int> baud = readBaud(*link.devices.first().model, reader.text(*json)))
        link.baud = *baud;
    else
        reader.fail(*json, baud.error().text);
    // Clear the key in `origin`, so that writeLinkBaud() finds only users' notes there.
    link.origin.set("baud", {});
}

void writeLinkBaud(Json &json, const LinkConfig &link)
{
    if (link.hasChoiceOfSpeed())
        keepAsNote(json, "baud");
    if (link.hasChoiceOfSpeed() && link.baud)
        json.set("baud", Json::number(*link.baud));
    else if (!json.find("baud"))
        json.remove("baud");
}

} // namespace rackpanel
