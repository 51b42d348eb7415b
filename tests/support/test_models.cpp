#include "tests/support/test_models.h"

#include "core/protocol/model_keys.h"

namespace rackpanel::test {

const Model &modelOf(const QString &spec)
{
    ModelKeys keys;
    for (const QString &key : spec.split(',').sliced(1))
        keys[key.section('=', 0, 0)] = key.section('=', 1);
    const Result<const Model *> model = configureModel(spec.section(',', 0, 0), keys);
    if (!model)
        qFatal("%s", qPrintable(model.error().text));
    return **model;
}

QByteArray modelJson(const QString &spec)
{
    return R"("model": ")" + spec.toUtf8().replace(',', R"(", ")").replace('=', R"(": ")") + '"';
}

std::span<const Model> firstModels()
{
    return allModels().first(5);
}

} // namespace rackpanel::test
