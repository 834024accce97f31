#include "base/variables.h"

#include "base/words.h"

const char *bxc_variables_get(const struct bxc_variables *variables, const char *name)
{
    for (; variables != nullptr; variables = variables->outer) {
        for (size_t i = variables->count; i-- > 0;) {
            if (bxc_same_word(variables->items[i].name, name))
                return variables->items[i].value;
        }
    }
    return nullptr;
}
