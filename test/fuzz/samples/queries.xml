<property-set><property><id>one</id><formula><all-paths><globally><disjunction>
<is-fireable><transition>t</transition></is-fireable>
<integer-le><tokens-count><place>p</place><place>q</place></tokens-count><integer-constant>1</integer-constant></integer-le>
</disjunction></globally></all-paths></formula></property></property-set>
